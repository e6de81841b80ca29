! What the Fortran tests share.
module checks
  use gsfdb
  implicit none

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

end module
