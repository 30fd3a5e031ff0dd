! The coefficients of @COUNT@ master integrands, as functions of the momenta. Written by triskelia.
!
@DESCRIPTION@!
! @PREFIX@_coefficients(momenta, coefficients)
! takes momenta(:, row) as (E, px, py, pz), all outgoing, and fills in one coefficient for each
! master. It returns how many digits it trusts, relative to the largest coefficient over the same
! denominators. That allows for the rounding of the momenta. It returns 0, with NaN for every
! coefficient, at a degenerate point, and for momenta that are not on shell and conserved to six
! digits. Do not compile it with -ffast-math or -Ofast.
!
! A point is done in double precision, and again in quadruple precision if that gives fewer digits
! than wanted_digits. Three more copies of the calculation get noise in every step, and their
! distance from the first gives the error.
!
! The procedures are recursive so that -fno-automatic does not save their variables.
module @PREFIX@_reduction
  use, intrinsic :: iso_fortran_env, only: real64, real128
  implicit none
  private
  public :: @PREFIX@_count
  public :: @PREFIX@_masters
  public :: @PREFIX@_coefficients

  integer, parameter :: wanted_digits = 10
  integer, parameter :: @PREFIX@_count = @COUNT@
  character(len=@WIDTH@), protected :: @PREFIX@_masters(@COUNT@)
  real(real64), parameter :: signs(0:1) = [1d0, -1d0]

@MASTERS@
  ! An operand is twice a slot, and one more for its negative. A step of the code is the counts of
  ! its values and its products, the slot of their sum, and their operands. With both counts zero
  ! it is the inverse of one operand. The first slots hold the constants, each as two words.
@TABLES@
contains
@RUNS@
  ! How far the momenta are from being on shell and conserved, relative to their size.
  recursive pure function miss_of(momenta) result(miss)
    real(real64), intent(in) :: momenta(4, @ROWS@)
    real(real64) :: miss, scaled(4)
    integer :: row
    miss = maxval(abs(sum(momenta(:, 1:@SUMMED@), 2))) / maxval(abs(momenta(:, 1:@SUMMED@)))
    miss = max(miss, @LEAST_SPREAD@)
    do row = 1, @SUMMED@
      scaled = momenta(:, row) / maxval(abs(momenta(:, row)))
      if (massless(row - 1) == 1) miss = max(miss, 0.5d0 * abs(scaled(1)**2 - sum(scaled(2:4)**2)))
    end do
  end function miss_of

  ! The digits of the outputs, each of which has its four copies.
  recursive pure function digits_of(copies) result(trusted)
    real(real64), intent(in) :: copies(0:, 0:)
    integer :: trusted, group, master, first, groups
    real(real64) :: worst, largest, error, own
    trusted = 0
    worst = 1d-@MAX_DIGITS@
    first = 0
    groups = @GROUPS@
    do group = 0, groups - 1
      largest = 0
      error = 0
      do master = first, group_ends(group) - 1
        own = @SAFETY@ * sum(abs(copies(1:3, master) - copies(0, master)))
        if (.not. own <= huge(own)) return
        error = max(error, own)
        largest = max(largest, abs(copies(0, master)))
      end do
      if (.not. error < largest) return
      worst = max(worst, error / largest)
      first = group_ends(group)
    end do
    trusted = int(-log10(worst))
  end function digits_of

  recursive subroutine spoil(coefficients)
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
    real(real64), intent(out) :: coefficients(:)
    coefficients = ieee_value(0d0, ieee_quiet_nan)
  end subroutine spoil

  recursive function @PREFIX@_coefficients(momenta, coefficients) result(trusted)
    real(real64), intent(in) :: momenta(4, @ROWS@)
    real(real64), intent(out) :: coefficients(@COUNT@)
    integer :: trusted, input, row, shake
    real(real64) :: miss, inputs(0:3, 0:4 * @ROWS@ - 1)
    real(real64), allocatable :: copies(:, :)
    trusted = 0
    miss = miss_of(momenta)
    if (miss <= @TOLERANCE@) then
      do input = 0, 4 * @ROWS@ - 1
        row = input / 4 + 1
        shake = 4 * mod(input, @SHAKES@)
        inputs(:, input) = momenta(mod(input, 4) + 1, row) &
          + miss * maxval(abs(momenta(:, row))) * shakes(shake:shake + 3)
      end do
      allocate (copies(0:3, 0:@COUNT@ - 1))
      if (run_real64(inputs, copies)) trusted = digits_of(copies)
      if (trusted < max(wanted_digits, 1)) then
        trusted = 0
        if (run_real128(inputs, copies)) trusted = digits_of(copies)
      end if
      if (trusted > 0) coefficients = copies(0, :)
    end if
    if (trusted == 0) call spoil(coefficients)
  end function @PREFIX@_coefficients
end module @PREFIX@_reduction
