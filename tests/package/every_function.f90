! Calls the whole C interface from Fortran. Identities between the results show that each member
! is where the declarations say.
program every_function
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
  real(c_double) :: range(2), alpha, series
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
  call gsfdb_close(model)

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (.not. condition) error stop what
  end subroutine

  subroutine ok(status)
    integer(c_int), intent(in) :: status
    call expect(status == GSFDB_OK, 'a call failed')
  end subroutine

  subroutine near(value, expected, tolerance, what)
    real(c_double), intent(in) :: value, expected, tolerance
    character(*), intent(in) :: what
    call expect(abs(value / expected - 1) < tolerance, what)
  end subroutine

end program
