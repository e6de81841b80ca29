! The last year of 10 solar masses that fall into a million, in the post-adiabatic model.
program inspiral_example
  use gsfdb
  implicit none
  type(c_ptr) :: model, options, inspiral
  type(gsfdb_summary) :: summary
  type(gsfdb_point) :: x(5)
  type(gsfdb_warning) :: warning
  type(gsfdb_error) :: error
  real(c_double) :: p, phase_error
  integer(c_int) :: k

  call require(gsfdb_open(c_null_char, model, error))
  call require(gsfdb_new_options(options, error))
  call require(gsfdb_set_masses(options, 1d6, 10d0, GSFDB_UNIT_YEARS, error))
  call require(gsfdb_set(options, 'model', 'post-adiabatic', error))
  call require(gsfdb_set(options, 'duration', 1, error))
  call require(gsfdb_set(options, 'samples', size(x), error))
  call require(gsfdb_set(options, 'e', 0.4d0, error))
  call require(gsfdb_get_p_ending_at_edge_with(model, options, p, error))
  call require(gsfdb_set(options, 'p', p, error))

  call require(gsfdb_evolve_with(model, options, inspiral, error))
  call require(gsfdb_get_points(inspiral, 0_c_int64_t, size(x, kind=c_int64_t), x, error))
  print '(a)', ' years       p       e        phi'
  print '(f6.2, 2f8.4, f11.2)', (x(k)%t, x(k)%p, x(k)%e, x(k)%phi, k = 1, size(x))
  call require(gsfdb_get_phase_error(model, options, phase_error, error))
  print '(a, f5.2, a)', 'estimated error of phi:', phase_error, ' rad'
  call require(gsfdb_get_summary(inspiral, summary, error))
  do k = 0, summary%warnings - 1
    call require(gsfdb_get_warning(inspiral, k, warning, error))
    print '(a)', gsfdb_message(warning%text)
  end do
  call gsfdb_free_inspiral(inspiral)
  call gsfdb_free_options(options)
  call gsfdb_close(model)

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status /= GSFDB_OK) error stop gsfdb_message(error)
  end subroutine

end program
