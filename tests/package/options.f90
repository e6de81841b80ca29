! Calls the functions that take options from Fortran, and passes them functions of its own.
module own_physics
  use gsfdb
  implicit none

contains

  ! Turns the orbit at the rate that `data` points to, and gives up below p = 9.
  integer(c_int) function turn(p, e, data, added) bind(c)
    real(c_double), value :: p, e
    type(c_ptr), value :: data
    type(gsfdb_mean_rates) :: added
    real(c_double), pointer :: rate
    call c_f_pointer(data, rate)
    added%dphi_dt = rate
    turn = merge(7, 0, p < 9 .or. e < 0)
  end function

  ! `data` is the model.
  integer(c_int) function cancel_conservative(p, e, chi, data, added) bind(c)
    real(c_double), value :: p, e, chi
    type(c_ptr), value :: data
    type(gsfdb_added_force) :: added
    type(gsfdb_force) :: force
    cancel_conservative = gsfdb_get_force(data, p, e, chi, GSFDB_HYBRID, force)
    added = gsfdb_added_force(-force%conservative%r, -force%conservative%phi)
  end function

end module

program with_options
  use checks
  use gsfdb
  use own_physics
  implicit none
  real(c_double), parameter :: p = 10, e = 0.3d0, q = 1d-5
  type(c_ptr) :: model, options = c_null_ptr
  type(gsfdb_error) :: error

  call ok(gsfdb_open(c_null_char, model))
  call check_setters()
  call check_post_adiabatic()
  call check_spin()
  call check_own_physics()
  call check_waveforms()
  call gsfdb_free_options(options)
  call gsfdb_close(model)

contains

  ! New options, for a short run of this model.
  subroutine start(name)
    character(*), intent(in) :: name
    call gsfdb_free_options(options)
    call ok(gsfdb_new_options(options))
    call ok(gsfdb_set(options, 'model', name))
    call ok(gsfdb_set(options, 'p', p))
    call ok(gsfdb_set(options, 'e', e))
    call ok(gsfdb_set(options, 'mass_ratio', q))
    call ok(gsfdb_set(options, 'duration', 10000))
  end subroutine

  type(gsfdb_point) function last()
    type(c_ptr) :: inspiral
    type(gsfdb_summary) :: summary
    call ok(gsfdb_evolve_with(model, options, inspiral))
    call ok(gsfdb_get_summary(inspiral, summary))
    call gsfdb_free_inspiral(inspiral)
    last = summary%last
  end function

  subroutine check_setters()
    character(len=20) :: padded = 'adiabatic'
    type(gsfdb_settings) :: settings
    type(gsfdb_point) :: x
    real(c_double) :: found

    call start(padded)
    call expect(gsfdb_set(options, 'spin', 1, error) == GSFDB_BAD_ARGUMENT, 'an unknown name')
    call expect(index(gsfdb_message(error), 'secondary_spin') > 0, 'the list of names')
    call ok(gsfdb_set_masses(options, 1d6, 10d0, GSFDB_UNIT_YEARS))
    call ok(gsfdb_set(options, 'duration', 1))
    call ok(gsfdb_get_p_ending_at_edge_with(model, options, found))
    call ok(gsfdb_set(options, 'p', found))
    x = last()
    call near(x%p - 2 * x%e, 6.02d0, 1d-5, 'the end at the edge')

    call ok(gsfdb_default_settings(settings))
    settings%p = p
    settings%mass_ratio = q
    settings%model = GSFDB_POST_ADIABATIC
    call ok(gsfdb_set_settings(options, settings))
    call ok(gsfdb_set_times(options, [3d0], 1_c_int64_t))
    x = last()
    call near(x%phi, 3 * p**(-1.5d0), 1d-4, 'the settings and the times')
  end subroutine

  subroutine check_post_adiabatic()
    type(gsfdb_binding) :: binding
    type(gsfdb_mean_rates) :: rates
    type(gsfdb_constants) :: constants
    type(gsfdb_orbit) :: orbit, pair(2)
    type(gsfdb_point) :: plain, shifted
    real(c_double) :: rho, phase_error
    integer(c_int) :: count

    call ok(gsfdb_get_binding(model, p, 0d0, binding))
    call ok(gsfdb_get_precession(model, p, rho))
    call near(binding%delta_ln_omega, p * rho / 4, 2d-4, 'the first law')

    call start('post-adiabatic')
    call ok(gsfdb_get_mean_rates_with(model, options, p, e, rates))
    call ok(gsfdb_get_starts_with_frequencies(model, options, rates%dchi_dt, rates%dphi_dt, pair, &
                                              count))
    call near(pair(count)%p, p, 1d-8, 'the start with these frequencies')
    call ok(gsfdb_get_constants(model, p, e, constants))
    call ok(gsfdb_get_binding(model, p, e, binding))
    call ok(gsfdb_get_start_with_constants( &
            model, options, constants%energy + q * binding%delta_energy, &
            constants%angular_momentum + q * binding%delta_angular_momentum, orbit))
    call near(orbit%p, p, 1d-8, 'the start with this E and L')

    call ok(gsfdb_set(options, 'elements', 'mean'))
    call ok(gsfdb_set(options, 'duration', 5d6))
    call ok(gsfdb_get_phase_error(model, options, phase_error))
    plain = last()
    call ok(gsfdb_set(options, 'second_order_shift', 1))
    shifted = last()
    call near(phase_error, abs(shifted%phi - plain%phi), 1d-3, 'the error of the phase')
  end subroutine

  subroutine check_spin()
    type(gsfdb_fluxes) :: slopes
    type(gsfdb_mean_rates) :: plain, spinning

    call expect(gsfdb_has_spin_fluxes(model) == 1, 'the spin fluxes')
    call ok(gsfdb_get_spin_fluxes(model, p, e, slopes))
    call near(slopes%energy_infinity + slopes%energy_horizon, slopes%energy, 1d-4, 'their sum')
    call start('post-adiabatic')
    call ok(gsfdb_get_mean_rates_with(model, options, p, 0d0, plain))
    call ok(gsfdb_set(options, 'secondary_spin', 0.5d0))
    call ok(gsfdb_get_mean_rates_with(model, options, p, 0d0, spinning))
    ! The frequencies gain s 3 / (2 L U), and on a circular orbit L U = p^1.5 / (p - 3).
    call near(spinning%dphi_dt / plain%dphi_dt - 1, 0.5d0 * q * 1.5d0 * (p - 3) / p**1.5d0, 1d-3, &
              'the frequency of a spinning body')
  end subroutine

  subroutine check_own_physics()
    real(c_double), target :: rate = 1d-3
    type(gsfdb_point) :: ours, theirs
    type(c_ptr) :: inspiral

    call start('averaged')
    call ok(gsfdb_set(options, 'elements', 'mean'))
    ours = last()
    call ok(gsfdb_set_extra_rates(options, turn, c_loc(rate)))
    theirs = last()
    call near(theirs%phi - ours%phi, 10000 * rate, 1d-6, 'the extra rates')
    call ok(gsfdb_set(options, 'duration', 1d9))
    call expect(gsfdb_evolve_with(model, options, inspiral, error) == GSFDB_CALLBACK_FAILED, &
                'a function that gives up')
    call expect(index(gsfdb_message(error), 'extra_rates returned 7') > 0, 'its message')

    call start('osculating')
    call ok(gsfdb_set(options, 'parts', 'dissipative'))
    ours = last()
    call ok(gsfdb_set(options, 'parts', 'all'))
    call ok(gsfdb_set_extra_force(options, cancel_conservative, model))
    theirs = last()
    call near(theirs%chi, ours%chi, 1d-7, 'the extra force')
  end subroutine

  subroutine check_waveforms()
    integer(c_int64_t), parameter :: n = 3, first = 0
    type(c_ptr) :: inspiral, waveform, multipoles
    type(gsfdb_point) :: track(n)
    type(gsfdb_wave) :: ours(n), along(n)
    type(gsfdb_multipole) :: list(2)
    type(gsfdb_summary) :: summary
    type(gsfdb_warning) :: warning
    real(c_double) :: t(n)
    complex(c_double_complex) :: h(n, 2)
    integer(c_int) :: count

    call start('post-adiabatic')
    call ok(gsfdb_set(options, 'samples', int(n)))
    call ok(gsfdb_set_multipoles(options, [gsfdb_multipole(3, 3), gsfdb_multipole(2, 2)], 2))
    call ok(gsfdb_observe_with(model, options, waveform))
    call ok(gsfdb_get_waves(waveform, first, n, ours))
    call gsfdb_free_waveform(waveform)

    call ok(gsfdb_evolve_with(model, options, inspiral))
    call ok(gsfdb_get_points(inspiral, first, n, track))
    call gsfdb_free_inspiral(inspiral)
    call ok(gsfdb_observe_along(model, options, track, n, waveform))
    call ok(gsfdb_get_waves(waveform, first + 1, n - 1, along))
    call gsfdb_free_waveform(waveform)
    call near(along(n - 1)%plus, ours(n)%plus, 1d-5, 'the waves along our own track')

    call ok(gsfdb_observe_multipoles(model, options, multipoles))
    count = size(list)
    call ok(gsfdb_get_multipole_list(multipoles, list, count))
    call expect(count == 2 .and. list(2)%l == 2, 'the list of multipoles')
    call ok(gsfdb_get_multipole_values(multipoles, first, n, t, h))
    call ok(gsfdb_get_multipoles_summary(multipoles, summary))
    call ok(gsfdb_get_multipoles_warning(multipoles, 0, warning))
    call gsfdb_free_multipoles(multipoles)
    call expect(summary%points == n .and. warning%kind == GSFDB_WARNING_ALIASING, 'their summary')
    call near(t(n), 1d4, 1d-15, 'their times')
    ! On the pole only m = 2 is seen, with the harmonic sqrt(5 / (4 pi)).
    call near(0.6307831d0 * real(h(n, 2)), ours(n)%plus, 1d-5, 'h_22')

    call ok(gsfdb_set(options, 'duration', 1d9))
    call ok(gsfdb_set(options, 'pad', .true.))
    call ok(gsfdb_observe_with(model, options, waveform))
    call ok(gsfdb_get_waves(waveform, first, n, ours))
    call gsfdb_free_waveform(waveform)
    call near(ours(n)%t, 1d9, 1d-15, 'the time of the padding')
    call expect(abs(ours(1)%plus) > 0 .and. abs(ours(n)%plus) <= 0, 'the padding')
  end subroutine

end program
