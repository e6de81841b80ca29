! The Fortran declarations of gsfdb.h, which documents them. Compile this file with your program.
module gsfdb
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: GSFDB_OK = 0, GSFDB_OUTSIDE_DOMAIN = 1, GSFDB_BAD_ARGUMENT = 2, &
                               GSFDB_FAILURE = 3
  integer(c_int), parameter :: GSFDB_HYBRID = 0, GSFDB_LORENZ = 1
  integer(c_int), parameter :: GSFDB_MESSAGE_SIZE = 512, GSFDB_MAX_HARMONICS = 256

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
  end interface

contains

  ! The cause of a failure, as a Fortran string.
  function gsfdb_message(error) result(text)
    type(gsfdb_error), intent(in) :: error
    character(len=:), allocatable :: text
    text = transfer(error%message, repeat(' ', GSFDB_MESSAGE_SIZE))
    text = text(:index(text, c_null_char) - 1)
  end function

end module
