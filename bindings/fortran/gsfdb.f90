! The Fortran declarations of gsfdb.h, which documents them. Compile this file with your program.
module gsfdb
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: GSFDB_OK = 0, GSFDB_OUTSIDE_DOMAIN = 1, GSFDB_BAD_ARGUMENT = 2, &
                               GSFDB_FAILURE = 3, GSFDB_CALLBACK_FAILED = 4
  integer(c_int), parameter :: GSFDB_HYBRID = 0, GSFDB_LORENZ = 1
  integer(c_int), parameter :: GSFDB_MESSAGE_SIZE = 512, GSFDB_MAX_HARMONICS = 256
  integer(c_int), parameter :: GSFDB_OSCULATING = 0, GSFDB_ADIABATIC = 1, GSFDB_AVERAGED = 2, &
                               GSFDB_POST_ADIABATIC = 3
  integer(c_int), parameter :: GSFDB_ELEMENTS_OSCULATING = 0, GSFDB_ELEMENTS_MEAN = 1
  integer(c_int), parameter :: GSFDB_UNIT_M = 0, GSFDB_UNIT_SECONDS = 1, GSFDB_UNIT_YEARS = 2
  integer(c_int), parameter :: GSFDB_END_DURATION = 0, GSFDB_END_GAP_MIN = 1, &
                               GSFDB_END_P_MAX = 2, GSFDB_END_E_MAX = 3
  integer(c_int), parameter :: GSFDB_WARNING_EDGE = 0, GSFDB_WARNING_AVERAGING = 1, &
                               GSFDB_WARNING_MASS_RATIO = 2, GSFDB_WARNING_MASSES = 3, &
                               GSFDB_WARNING_ALIASING = 4, GSFDB_WARNING_EXPANSION = 5, &
                               GSFDB_WARNING_SPIN = 6, GSFDB_WARNING_DISTANCE = 7, &
                               GSFDB_WARNING_ANGLE = 8

  type, bind(c) :: gsfdb_error
    character(kind=c_char) :: message(GSFDB_MESSAGE_SIZE) = c_null_char
  end type

  type, bind(c) :: gsfdb_domain
    real(c_double) :: gap_min, p_max, e_max
  end type

  type, bind(c) :: gsfdb_vector
    real(c_double) :: t, r, phi
  end type

  type, bind(c) :: gsfdb_force
    real(c_double) :: t, r, phi
    type(gsfdb_vector) :: conservative, dissipative
    real(c_double) :: error
  end type

  type, bind(c) :: gsfdb_derivatives
    type(gsfdb_force) :: value
    type(gsfdb_vector) :: d_dp, d_de, d_dchi
  end type

  type, bind(c) :: gsfdb_harmonic
    real(c_double) :: radial_cons, radial_diss, torque_cons, torque_diss
  end type

  type, bind(c) :: gsfdb_fluxes
    real(c_double) :: energy, angular_momentum, energy_infinity, angular_momentum_infinity
    real(c_double) :: energy_horizon, angular_momentum_horizon, eccentric_excess, error
  end type

  type, bind(c) :: gsfdb_constants
    real(c_double) :: energy, angular_momentum, omega_r, omega_phi
  end type

  type, bind(c) :: gsfdb_rates
    real(c_double) :: dp_dt, de_dt, e_dchi0_dt
  end type

  type, bind(c) :: gsfdb_averages
    real(c_double) :: dp_dt, dlne_dt
  end type

  type, bind(c) :: gsfdb_redshift
    real(c_double) :: u0, u1, z1, error
  end type

  type, bind(c) :: gsfdb_redshift_slopes
    real(c_double) :: u0, u1, z1
  end type

  type, bind(c) :: gsfdb_redshift_derivatives
    type(gsfdb_redshift) :: value
    type(gsfdb_redshift_slopes) :: d_dp, d_de
  end type

  type, bind(c) :: gsfdb_binding
    real(c_double) :: delta_energy, delta_angular_momentum, delta_ln_omega
  end type

  type, bind(c) :: gsfdb_amplitude
    integer(c_int) :: l, m, n
    real(c_double) :: re, im
  end type

  type, bind(c) :: gsfdb_orbit
    real(c_double) :: p, e
  end type

  type, bind(c) :: gsfdb_settings
    real(c_double) :: p, e, mass_ratio, chi, phi, duration, step, primary_mass
    real(c_double) :: tolerance, max_cycles
    integer(c_int) :: model, elements, time_unit, distant_time, samples
  end type

  type, bind(c) :: gsfdb_point
    real(c_double) :: t, p, e, chi, phi
  end type

  type, bind(c) :: gsfdb_summary
    type(gsfdb_point) :: last
    integer(c_int64_t) :: points
    integer(c_int) :: end, warnings
  end type

  type, bind(c) :: gsfdb_warning
    integer(c_int) :: kind
    real(c_double) :: t
    type(gsfdb_error) :: text
  end type

  type, bind(c) :: gsfdb_mean_rates
    real(c_double) :: dp_dt, dlne_dt, dchi_dt, dphi_dt
  end type

  type, bind(c) :: gsfdb_added_force
    real(c_double) :: r, phi
  end type

  type, bind(c) :: gsfdb_multipole
    integer(c_int) :: l, m
  end type

  type, bind(c) :: gsfdb_observer
    real(c_double) :: inclination = 0, azimuth = 0, distance = 0
    integer(c_int) :: l_max = 0, l = 0, m = 0, threads = 0
  end type

  type, bind(c) :: gsfdb_wave
    real(c_double) :: t, plus, cross
  end type

  ! Functions of your own. Declare them with bind(c), in a module.
  abstract interface
    integer(c_int) function gsfdb_extra_rates(p, e, data, added) bind(c)
      import
      real(c_double), value :: p, e
      type(c_ptr), value :: data
      type(gsfdb_mean_rates) :: added
    end function

    integer(c_int) function gsfdb_extra_force(p, e, chi, data, added) bind(c)
      import
      real(c_double), value :: p, e, chi
      type(c_ptr), value :: data
      type(gsfdb_added_force) :: added
    end function
  end interface

  interface
    ! End `path` with c_null_char. On its own, that opens the default database.
    integer(c_int) function gsfdb_open(path, model, error) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: model
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_close(model) bind(c)
      import
      type(c_ptr), value :: model
    end subroutine

    integer(c_int) function gsfdb_contains(model, p, e) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
    end function

    integer(c_int) function gsfdb_get_domain(model, domain, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_domain) :: domain
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_p_range(model, e, range, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: e
      real(c_double) :: range(2)
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_force(model, p, e, chi, kind, force, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e, chi
      integer(c_int), value :: kind
      type(gsfdb_force) :: force
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_derivatives(model, p, e, chi, kind, derivatives, error) &
        bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e, chi
      integer(c_int), value :: kind
      type(gsfdb_derivatives) :: derivatives
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_rates(model, p, e, chi, kind, rates, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e, chi
      integer(c_int), value :: kind
      type(gsfdb_rates) :: rates
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_new_tracker(model, kind, tracker, error) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: kind
      type(c_ptr), intent(out) :: tracker
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_free_tracker(tracker) bind(c)
      import
      type(c_ptr), value :: tracker
    end subroutine

    integer(c_int) function gsfdb_track_force(tracker, p, e, chi, force, error) bind(c)
      import
      type(c_ptr), value :: tracker
      real(c_double), value :: p, e, chi
      type(gsfdb_force) :: force
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_track_rates(tracker, p, e, chi, rates, error) bind(c)
      import
      type(c_ptr), value :: tracker
      real(c_double), value :: p, e, chi
      type(gsfdb_rates) :: rates
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_harmonics(model, p, e, kind, harmonics, count, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      integer(c_int), value :: kind
      type(gsfdb_harmonic) :: harmonics(*)
      integer(c_int) :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_fluxes(model, p, e, fluxes, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_fluxes) :: fluxes
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_has_redshift(model) bind(c)
      import
      type(c_ptr), value :: model
    end function

    integer(c_int) function gsfdb_get_redshift(model, p, e, redshift, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_redshift) :: redshift
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_redshift_derivatives(model, p, e, derivatives, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_redshift_derivatives) :: derivatives
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_redshift_d_de2(model, p, e, slopes, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_redshift_slopes) :: slopes
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_binding(model, p, e, binding, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_binding) :: binding
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_has_spin_fluxes(model) bind(c)
      import
      type(c_ptr), value :: model
    end function

    integer(c_int) function gsfdb_get_spin_fluxes(model, p, e, slopes, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_fluxes) :: slopes
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_amplitude_l_max(model) bind(c)
      import
      type(c_ptr), value :: model
    end function

    integer(c_int) function gsfdb_get_amplitudes(model, p, e, l_max, modes, count, estimate, &
                                                 error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      integer(c_int), value :: l_max
      type(gsfdb_amplitude) :: modes(*)
      integer(c_int) :: count
      real(c_double), optional :: estimate
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_averages(model, p, e, averages, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_averages) :: averages
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_constants(model, p, e, constants, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      type(gsfdb_constants) :: constants
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_alpha(model, p, e, alpha, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e
      real(c_double) :: alpha
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_precession(model, p, rho, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p
      real(c_double) :: rho
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_orbit_with_constants( &
        energy, angular_momentum, orbit, error) bind(c)
      import
      real(c_double), value :: energy, angular_momentum
      type(gsfdb_orbit) :: orbit
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_orbits_with_frequencies( &
        omega_r, omega_phi, orbits, count, error) bind(c)
      import
      real(c_double), value :: omega_r, omega_phi
      type(gsfdb_orbit) :: orbits(2)
      integer(c_int) :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_default_settings(settings, error) bind(c)
      import
      type(gsfdb_settings) :: settings
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_binary_settings( &
        primary_mass, secondary_mass, time_unit, settings, error) bind(c)
      import
      real(c_double), value :: primary_mass, secondary_mass
      integer(c_int), value :: time_unit
      type(gsfdb_settings) :: settings
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_new_options(options, error) bind(c)
      import
      type(c_ptr), intent(out) :: options
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_free_options(options) bind(c)
      import
      type(c_ptr), value :: options
    end subroutine

    ! These two take strings that end with c_null_char. gsfdb_set takes Fortran's own.
    integer(c_int) function gsfdb_set_number(options, name, value, error) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_choice(options, name, word, error) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*), word(*)
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_masses( &
        options, primary_mass, secondary_mass, time_unit, error) bind(c)
      import
      type(c_ptr), value :: options
      real(c_double), value :: primary_mass, secondary_mass
      integer(c_int), value :: time_unit
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_times(options, times, count, error) bind(c)
      import
      type(c_ptr), value :: options
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_multipoles(options, list, count, error) bind(c)
      import
      type(c_ptr), value :: options
      type(gsfdb_multipole), intent(in) :: list(*)
      integer(c_int), value :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_settings(options, settings, error) bind(c)
      import
      type(c_ptr), value :: options
      type(gsfdb_settings), intent(in) :: settings
      type(gsfdb_error), optional :: error
    end function

    ! In these two, `data` is c_null_ptr or c_loc of a target of yours.
    integer(c_int) function gsfdb_set_extra_rates(options, rates, data, error) bind(c)
      import
      type(c_ptr), value :: options
      procedure(gsfdb_extra_rates) :: rates
      type(c_ptr), value :: data
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_set_extra_force(options, force, data, error) bind(c)
      import
      type(c_ptr), value :: options
      procedure(gsfdb_extra_force) :: force
      type(c_ptr), value :: data
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_start_with_constants( &
        model, options, energy, angular_momentum, orbit, error) bind(c)
      import
      type(c_ptr), value :: model, options
      real(c_double), value :: energy, angular_momentum
      type(gsfdb_orbit) :: orbit
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_starts_with_frequencies( &
        model, options, omega_r, omega_phi, orbits, count, error) bind(c)
      import
      type(c_ptr), value :: model, options
      real(c_double), value :: omega_r, omega_phi
      type(gsfdb_orbit) :: orbits(2)
      integer(c_int) :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_p_ending_at_edge_with(model, options, p, error) bind(c)
      import
      type(c_ptr), value :: model, options
      real(c_double) :: p
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_p_ending_at_edge(model, settings, p, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_settings), intent(in) :: settings
      real(c_double) :: p
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_phase_error(model, options, radians, error) bind(c)
      import
      type(c_ptr), value :: model, options
      real(c_double) :: radians
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_evolve_with(model, options, inspiral, error) bind(c)
      import
      type(c_ptr), value :: model, options
      type(c_ptr), intent(out) :: inspiral
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_evolve(model, settings, inspiral, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_settings), intent(in) :: settings
      type(c_ptr), intent(out) :: inspiral
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_evolve_to_times( &
        model, settings, times, count, inspiral, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_settings), intent(in) :: settings
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out) :: inspiral
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_free_inspiral(inspiral) bind(c)
      import
      type(c_ptr), value :: inspiral
    end subroutine

    integer(c_int) function gsfdb_get_summary(inspiral, summary, error) bind(c)
      import
      type(c_ptr), value :: inspiral
      type(gsfdb_summary) :: summary
      type(gsfdb_error), optional :: error
    end function

    ! Points and warnings are numbered from 0.
    integer(c_int) function gsfdb_get_points(inspiral, first, count, points, error) bind(c)
      import
      type(c_ptr), value :: inspiral
      integer(c_int64_t), value :: first, count
      type(gsfdb_point) :: points(*)
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_warning(inspiral, number, warning, error) bind(c)
      import
      type(c_ptr), value :: inspiral
      integer(c_int), value :: number
      type(gsfdb_warning) :: warning
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_mean_rates_with(model, options, p, e, rates, error) bind(c)
      import
      type(c_ptr), value :: model, options
      real(c_double), value :: p, e
      type(gsfdb_mean_rates) :: rates
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_mean_rates( &
        model, p, e, mass_ratio, distant_time, rates, error) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: p, e, mass_ratio
      integer(c_int), value :: distant_time
      type(gsfdb_mean_rates) :: rates
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_mean_elements( &
        model, osculating, mass_ratio, mean, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_point), intent(in) :: osculating
      real(c_double), value :: mass_ratio
      type(gsfdb_point) :: mean
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_osculating_elements( &
        model, mean, mass_ratio, osculating, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_point), intent(in) :: mean
      real(c_double), value :: mass_ratio
      type(gsfdb_point) :: osculating
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_observe_with(model, options, waveform, error) bind(c)
      import
      type(c_ptr), value :: model, options
      type(c_ptr), intent(out) :: waveform
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_observe(model, settings, observer, waveform, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_settings), intent(in) :: settings
      type(gsfdb_observer), intent(in) :: observer
      type(c_ptr), intent(out) :: waveform
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_observe_at_times( &
        model, settings, observer, times, count, waveform, error) bind(c)
      import
      type(c_ptr), value :: model
      type(gsfdb_settings), intent(in) :: settings
      type(gsfdb_observer), intent(in) :: observer
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out) :: waveform
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_observe_along( &
        model, options, track, count, waveform, error) bind(c)
      import
      type(c_ptr), value :: model, options
      type(gsfdb_point), intent(in) :: track(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out) :: waveform
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_free_waveform(waveform) bind(c)
      import
      type(c_ptr), value :: waveform
    end subroutine

    integer(c_int) function gsfdb_get_waveform_summary(waveform, summary, error) bind(c)
      import
      type(c_ptr), value :: waveform
      type(gsfdb_summary) :: summary
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_waves(waveform, first, count, waves, error) bind(c)
      import
      type(c_ptr), value :: waveform
      integer(c_int64_t), value :: first, count
      type(gsfdb_wave) :: waves(*)
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_waveform_warning(waveform, number, warning, error) bind(c)
      import
      type(c_ptr), value :: waveform
      integer(c_int), value :: number
      type(gsfdb_warning) :: warning
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_observe_multipoles(model, options, multipoles, error) bind(c)
      import
      type(c_ptr), value :: model, options
      type(c_ptr), intent(out) :: multipoles
      type(gsfdb_error), optional :: error
    end function

    subroutine gsfdb_free_multipoles(multipoles) bind(c)
      import
      type(c_ptr), value :: multipoles
    end subroutine

    integer(c_int) function gsfdb_get_multipole_list(multipoles, list, count, error) bind(c)
      import
      type(c_ptr), value :: multipoles
      type(gsfdb_multipole) :: list(*)
      integer(c_int) :: count
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_multipole_values( &
        multipoles, first, count, t, values, error) bind(c)
      import
      type(c_ptr), value :: multipoles
      integer(c_int64_t), value :: first, count
      real(c_double) :: t(*)
      complex(c_double_complex) :: values(count, *)
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_multipoles_summary(multipoles, summary, error) bind(c)
      import
      type(c_ptr), value :: multipoles
      type(gsfdb_summary) :: summary
      type(gsfdb_error), optional :: error
    end function

    integer(c_int) function gsfdb_get_multipoles_warning(multipoles, number, warning, error) bind(c)
      import
      type(c_ptr), value :: multipoles
      integer(c_int), value :: number
      type(gsfdb_warning) :: warning
      type(gsfdb_error), optional :: error
    end function
  end interface

  ! gsfdb_set(options, name, value, error) for a real, whole or logical value, or a word.
  interface gsfdb_set
    module procedure set_real, set_integer, set_logical, set_word
  end interface
  private :: set_real, set_integer, set_logical, set_word

contains

  ! The cause of a failure, or the text of a warning, as a Fortran string.
  function gsfdb_message(error) result(text)
    type(gsfdb_error), intent(in) :: error
    character(len=:), allocatable :: text
    text = transfer(error%message, repeat(' ', GSFDB_MESSAGE_SIZE))
    text = text(:index(text, c_null_char) - 1)
  end function

  integer(c_int) function set_real(options, name, value, error)
    type(c_ptr), intent(in) :: options
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    type(gsfdb_error), optional :: error
    set_real = gsfdb_set_number(options, trim(name) // c_null_char, value, error)
  end function

  integer(c_int) function set_integer(options, name, value, error)
    type(c_ptr), intent(in) :: options
    character(*), intent(in) :: name
    integer, intent(in) :: value
    type(gsfdb_error), optional :: error
    set_integer = set_real(options, name, real(value, c_double), error)
  end function

  integer(c_int) function set_logical(options, name, value, error)
    type(c_ptr), intent(in) :: options
    character(*), intent(in) :: name
    logical, intent(in) :: value
    type(gsfdb_error), optional :: error
    set_logical = set_integer(options, name, merge(1, 0, value), error)
  end function

  integer(c_int) function set_word(options, name, value, error)
    type(c_ptr), intent(in) :: options
    character(*), intent(in) :: name
    character(*), intent(in) :: value
    type(gsfdb_error), optional :: error
    set_word = gsfdb_set_choice(options, trim(name) // c_null_char, trim(value) // c_null_char, &
                                error)
  end function

end module
