! Calls from Fortran all of the C interface that takes no options. Identities between the results
! show that each member is where the declarations say.
program every_function
  use checks
  use gsfdb
  implicit none
  real(c_double), parameter :: p = 10, e = 0.3d0, chi = 1, h = 1d-5
  type(c_ptr) :: model, missing
  type(gsfdb_error) :: error
  type(gsfdb_domain) :: domain
  type(gsfdb_force) :: force, ahead, behind
  type(gsfdb_derivatives) :: derivatives
  type(gsfdb_harmonic) :: harmonics(GSFDB_MAX_HARMONICS)
  type(gsfdb_fluxes) :: fluxes
  type(gsfdb_constants) :: constants
  type(gsfdb_rates) :: rates
  type(gsfdb_averages) :: averages
  real(c_double) :: range(2), alpha, series, rho
  integer(c_int) :: count, n

  call expect(gsfdb_open('absent.sqlite' // c_null_char, missing, error) == GSFDB_FAILURE, 'open')
  call expect(index(gsfdb_message(error), 'absent.sqlite') > 0, 'the path in the message')
  call expect(gsfdb_get_alpha(missing, p, e, alpha) == GSFDB_BAD_ARGUMENT, 'a null model')
  call gsfdb_close(missing)
  call ok(gsfdb_open(c_null_char, model))

  call ok(gsfdb_get_domain(model, domain))
  call ok(gsfdb_get_p_range(model, e, range))
  call near(range(1), 6 + 2 * e + domain%gap_min, 1d-12, 'the least p')
  call near(range(2), domain%p_max, 1d-12, 'the greatest p')
  call expect(gsfdb_contains(model, range(1), e) == 1, 'the edge')
  call expect(gsfdb_contains(model, range(1) - 1d-6, e) == 0, 'past the edge')

  call ok(gsfdb_get_force(model, p, e, chi, GSFDB_LORENZ, force))
  call expect(gsfdb_get_force(model, 1.5d10, e, chi, GSFDB_HYBRID, force, error) &
              == GSFDB_OUTSIDE_DOMAIN, 'metres')
  call expect(index(gsfdb_message(error), 'units of M') > 0, 'the units in the message')
  call expect(gsfdb_get_force(model, p, e, chi, 7, force) == GSFDB_BAD_ARGUMENT, 'an unknown kind')
  call near(force%conservative%r + force%dissipative%r, force%r, 1d-12, 'the parts')

  count = 1
  call expect(gsfdb_get_harmonics(model, p, e, GSFDB_LORENZ, harmonics, count) &
              == GSFDB_BAD_ARGUMENT, 'a short array')
  count = size(harmonics)
  call ok(gsfdb_get_harmonics(model, p, e, GSFDB_LORENZ, harmonics, count))
  series = sum([(harmonics(n + 1)%radial_diss * sin(n * chi), n = 0, count - 1)])
  call near(series, force%dissipative%r * (p / (1 + e * cos(chi)))**2, 1d-6, 'the harmonics')

  call ok(gsfdb_get_derivatives(model, p, e, chi, GSFDB_HYBRID, derivatives))
  call ok(gsfdb_get_force(model, p, e + h, chi, GSFDB_HYBRID, ahead))
  call ok(gsfdb_get_force(model, p, e - h, chi, GSFDB_HYBRID, behind))
  call near(derivatives%d_de%r, (ahead%r - behind%r) / (2 * h), 1d-5, 'dF^r/de')

  call ok(gsfdb_get_constants(model, p, 0d0, constants))
  call near(constants%omega_phi, p**(-1.5d0), 1d-12, 'Kepler''s law')
  call ok(gsfdb_get_fluxes(model, p, 0d0, fluxes))
  call near(fluxes%energy, constants%omega_phi * fluxes%angular_momentum, 1d-7, 'circular fluxes')
  call near(fluxes%energy_infinity + fluxes%energy_horizon, fluxes%energy, 1d-7, 'the total flux')
  call ok(gsfdb_get_alpha(model, p, 0d0, alpha))
  call near(alpha, 1 / sqrt(p * (p - 3)), 1d-5, 'circular alpha')
  call ok(gsfdb_get_rates(model, p, 0d0, chi, GSFDB_HYBRID, rates))
  call ok(gsfdb_get_averages(model, p, 0d0, averages))
  call near(rates%dp_dt, averages%dp_dt, 1d-7, 'circular dp/dt')
  call ok(gsfdb_get_precession(model, 20d0, rho))
  call near(rho, 0.047987d0, 1d-4, 'the periapsis advance')
  call check_tracker()
  call check_orbits()
  call check_inspirals()
  call gsfdb_close(model)
  call check_waveforms()
  call check_invariants()

contains

  subroutine check_tracker()
    type(c_ptr) :: tracker
    type(gsfdb_force) :: tracked
    type(gsfdb_rates) :: tracked_rates

    call ok(gsfdb_new_tracker(model, GSFDB_LORENZ, tracker))
    call expect(gsfdb_track_force(tracker, 5d0, e, chi, tracked) == GSFDB_OUTSIDE_DOMAIN, 'p = 5')
    do n = 1000, 0, -1
      call ok(gsfdb_track_force(tracker, p + n * 1d-7, e, chi, tracked))
    end do
    call ok(gsfdb_track_rates(tracker, p, e, chi, tracked_rates))
    call gsfdb_free_tracker(tracker)
    call ok(gsfdb_get_force(model, p, e, chi, GSFDB_LORENZ, force))
    call ok(gsfdb_get_rates(model, p, e, chi, GSFDB_LORENZ, rates))
    call near(tracked%r, force%r, 1d-8, 'the tracked force')
    call near(tracked_rates%de_dt, rates%de_dt, 1d-7, 'the tracked rates')
  end subroutine

  subroutine check_orbits()
    type(gsfdb_orbit) :: orbit, pair(2)
    call ok(gsfdb_get_constants(model, p, e, constants))
    call ok(gsfdb_orbit_with_constants(constants%energy, constants%angular_momentum, orbit))
    call near(orbit%e, e, 1d-10, 'the orbit with this E and L')
    call ok(gsfdb_get_constants(model, 6.255d0, 0.05d0, constants))
    call ok(gsfdb_orbits_with_frequencies(constants%omega_r, constants%omega_phi, pair, count))
    call expect(count == 2 .and. pair(2)%e > 0.1d0, 'two orbits with these frequencies')
    call near(pair(1)%p, 6.255d0, 1d-8, 'the first of them')
  end subroutine

  subroutine check_inspirals()
    type(gsfdb_settings) :: settings
    type(gsfdb_summary) :: summary
    type(gsfdb_warning) :: warning
    type(gsfdb_point) :: points(2), osculating, mean
    type(gsfdb_mean_rates) :: mean_rates
    type(c_ptr) :: inspiral

    call ok(gsfdb_binary_settings(1d6, 10d0, GSFDB_UNIT_YEARS, settings))
    settings%e = 0.4d0
    settings%duration = 1
    settings%model = GSFDB_ADIABATIC
    call ok(gsfdb_get_p_ending_at_edge(model, settings, alpha))
    call near(alpha, 9.553446d0, 1d-7, 'the p that ends at the edge')
    settings%p = 9
    settings%step = 0.25d0
    call ok(gsfdb_evolve(model, settings, inspiral))
    call ok(gsfdb_get_summary(inspiral, summary))
    call expect(summary%end == GSFDB_END_GAP_MIN .and. summary%warnings == 1, 'an early end')
    call expect(summary%points == int(summary%last%t * 4) + 1, 'the steps')
    call ok(gsfdb_get_warning(inspiral, 0, warning))
    call near(warning%t, summary%last%t, 1d-15, 'the time of the warning')
    call expect(warning%kind == GSFDB_WARNING_EDGE, 'its kind')
    call expect(index(gsfdb_message(warning%text), 'years') > 0, 'its text')
    call expect(gsfdb_get_warning(inspiral, 1, warning) == GSFDB_BAD_ARGUMENT, 'no more warnings')
    call expect(gsfdb_get_points(inspiral, summary%points - 1, 2_c_int64_t, points) &
                == GSFDB_BAD_ARGUMENT, 'no more points')
    call gsfdb_free_inspiral(inspiral)

    call ok(gsfdb_default_settings(settings))
    call expect(settings%samples == 101, 'the default samples')
    call expect(gsfdb_evolve(model, settings, inspiral) == GSFDB_OUTSIDE_DOMAIN, 'no start')
    settings%p = p
    settings%e = e
    settings%phi = 2
    settings%mass_ratio = 1d-5
    settings%model = 7
    call expect(gsfdb_evolve(model, settings, inspiral) == GSFDB_BAD_ARGUMENT, 'an unknown model')
    settings%model = GSFDB_AVERAGED
    settings%elements = GSFDB_ELEMENTS_MEAN
    settings%distant_time = 1
    call ok(gsfdb_evolve_to_times(model, settings, [50d0, -50d0], 2_c_int64_t, inspiral))
    call ok(gsfdb_get_points(inspiral, 0_c_int64_t, 2_c_int64_t, points))
    call gsfdb_free_inspiral(inspiral)
    call ok(gsfdb_get_mean_rates(model, p, e, 1d-5, 1, mean_rates))
    call near(points(1)%p - points(2)%p, 100 * mean_rates%dp_dt, 1d-7, 'the mean dp/dt')
    call near(points(1)%phi - 2, 50 * mean_rates%dphi_dt, 1d-5, 'the mean dphi/dt')
    call ok(gsfdb_get_osculating_elements(model, points(1), 1d-5, osculating))
    call expect(abs(osculating%chi - points(1)%chi) > 0.1d0, 'the oscillation')
    call ok(gsfdb_get_mean_elements(model, osculating, 1d-5, mean))
    call near(mean%chi, points(1)%chi, 1d-9, 'the mean elements')
  end subroutine

  ! The program's argument is a database with amplitudes.
  subroutine check_invariants()
    character(len=4096) :: path
    type(c_ptr) :: small
    type(gsfdb_redshift) :: redshift, further
    type(gsfdb_redshift_derivatives) :: slopes
    type(gsfdb_redshift_slopes) :: d_de2
    type(gsfdb_amplitude) :: modes(2)
    real(c_double) :: estimate

    call get_command_argument(2, path)
    call ok(gsfdb_open(trim(path) // c_null_char, small))
    call expect(gsfdb_has_redshift(small) == 1 .and. gsfdb_amplitude_l_max(small) == 10, 'contents')
    call ok(gsfdb_get_redshift(small, p, 0d0, redshift))
    call near(redshift%u1, -0.129122d0, min(redshift%error, 5d-3), 'U1')
    call near(redshift%z1, -redshift%u1 / redshift%u0**2, 1d-14, 'z1')
    call ok(gsfdb_get_redshift(small, p + h, 0d0, further))
    call ok(gsfdb_get_redshift_derivatives(small, p, 0d0, slopes))
    call near(slopes%d_dp%u1, (further%u1 - slopes%value%u1) / h, 1d-4, 'dU1/dp')
    call ok(gsfdb_get_redshift_derivatives(small, 12d0, 0.1d0, slopes))
    call ok(gsfdb_get_redshift_d_de2(small, 12d0, 0.1d0, d_de2))
    call near(0.2d0 * d_de2%z1, slopes%d_de%z1, 1d-12, 'dz1/de^2')

    count = 0
    call ok(gsfdb_get_amplitudes(small, p, 0d0, 2, modes, count))
    call expect(count == 2, 'the number of modes')
    call expect(gsfdb_get_amplitudes(small, p, 0d0, 3, modes, count) == GSFDB_BAD_ARGUMENT, &
                'too many modes')
    call ok(gsfdb_get_amplitudes(small, p, 0d0, 2, modes, count, estimate))
    call expect(modes(2)%l == 2 .and. modes(2)%m == 2 .and. modes(2)%n == 0, 'the second mode')
    call near(modes(2)%re, -0.560320d0, min(2 * estimate, 2d-3), 'A_22')
    call gsfdb_close(small)
  end subroutine

  subroutine check_waveforms()
    character(len=4096) :: path
    type(c_ptr) :: small, waveform
    type(gsfdb_settings) :: settings
    type(gsfdb_summary) :: summary
    type(gsfdb_warning) :: warning
    type(gsfdb_wave) :: waves(2), alone(1)
    complex(c_double) :: h_22

    call get_command_argument(1, path)
    call ok(gsfdb_open(trim(path) // c_null_char, small))
    call ok(gsfdb_binary_settings(1d6, 1d-6, GSFDB_UNIT_M, settings))
    settings%p = p
    settings%model = GSFDB_AVERAGED
    call expect(gsfdb_observe(small, settings, gsfdb_observer(distance=-1), waveform) &
                == GSFDB_OUTSIDE_DOMAIN, 'the distance')
    call ok(gsfdb_observe_at_times(small, settings, gsfdb_observer(l=2, m=2), [100d0], &
                                   1_c_int64_t, waveform))
    call ok(gsfdb_get_waves(waveform, 0_c_int64_t, 1_c_int64_t, alone))
    call gsfdb_free_waveform(waveform)
    h_22 = (-0.560320396d0, 0.152880419d0) * exp((0, -200d0) * p**(-1.5d0))
    call near(alone(1)%plus, real(h_22), 1d-3, 'the real part of h_22')
    call near(alone(1)%cross, -aimag(h_22), 1d-3, 'its imaginary part')

    settings%duration = 100
    settings%samples = 2
    call ok(gsfdb_observe(small, settings, &
                          gsfdb_observer(azimuth=acos(0d0), distance=2, l_max=2, threads=2), waveform))
    call gsfdb_close(small)
    call ok(gsfdb_get_waveform_summary(waveform, summary))
    call expect(summary%points == 2 .and. summary%warnings == 1, 'the summary of a waveform')
    call ok(gsfdb_get_waveform_warning(waveform, 0, warning))
    call expect(warning%kind == GSFDB_WARNING_ALIASING, 'aliasing')
    call ok(gsfdb_get_waves(waveform, 0_c_int64_t, 2_c_int64_t, waves))
    call near(waves(2)%t, 100d0, 1d-15, 'the time of a wave')
    call near(waves(2)%plus, -0.630783d0 * 2.392708d-29 * alone(1)%plus, 1d-5, 'Y_22 h_22 mu/D')
    call expect(gsfdb_get_waves(waveform, 1_c_int64_t, 2_c_int64_t, waves) == GSFDB_BAD_ARGUMENT, &
                'no more waves')
    call gsfdb_free_waveform(waveform)
  end subroutine

end program
