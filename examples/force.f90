! The self-force at periapsis, the energy flux, and what a refusal looks like.
program force_example
  use gsfdb
  implicit none
  type(c_ptr) :: model
  type(gsfdb_force) :: force
  type(gsfdb_fluxes) :: fluxes
  type(gsfdb_error) :: error

  call require(gsfdb_open(c_null_char, model, error))
  call require(gsfdb_get_force(model, 10d0, 0.5d0, 0d0, GSFDB_HYBRID, force, error))
  call require(gsfdb_get_fluxes(model, 10d0, 0.5d0, fluxes, error))
  print '(a, es10.3)', 'F^t = ', force%t
  print '(a, es9.3)', 'F^r = ', force%r
  print '(a, es9.3)', 'Edot = ', fluxes%energy

  if (gsfdb_get_force(model, 6.5d0, 0.4d0, 0d0, GSFDB_HYBRID, force, error) /= GSFDB_OK) then
    print '(2a)', 'refused: ', gsfdb_message(error)
  end if
  call gsfdb_close(model)

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status /= GSFDB_OK) error stop gsfdb_message(error)
  end subroutine

end program
