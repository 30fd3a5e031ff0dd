
  ! Gives the four copies of each output, unless the noise swamps a divisor.
  recursive function run_KIND(inputs, copies) result(holds)
    real(real64), intent(in) :: inputs(0:, 0:)
    real(real64), intent(out) :: copies(0:, 0:)
    logical :: holds
    ! The constants have two words of double precision.
    real(KIND), parameter :: rounding = max(4 * epsilon(1.0_KIND), 2.0_KIND**(-98))
    real(KIND), allocatable :: memory(:, :)
    real(KIND) :: total(0:3), term(0:3), reach
    integer :: next, length, slot, values, products, n, shake
    holds = .false.
    allocate (memory(0:3, 0:@SLOTS@ - 1))
    do slot = 0, @CONSTANTS@ - 1
      memory(:, slot) = real(constants(2 * slot), KIND) + real(constants(2 * slot + 1), KIND)
    end do
    memory(:, @FIRST_INPUT@:@FIRST_INPUT@ + 4 * @ROWS@ - 1) = real(inputs, KIND)
    next = 0
    length = @CODE@
    shake = 0
    do while (next < length)
      values = code(next)
      products = code(next + 1)
      slot = code(next + 2)
      next = next + 3
      total = 0
      reach = 0
      if (values + products == 0) then
        term = memory(:, code(next) / 2)
        if (.not. sum(abs(term(1:3) - term(0))) < 0.001_KIND * abs(term(0))) return
        total = 1 / term
        reach = abs(total(0))
        next = next + 1
      end if
      do n = 1, values + products
        term = memory(:, code(next) / 2)
        if (btest(code(next), 0)) term = -term
        if (n > values) then
          next = next + 1
          term = term * memory(:, code(next) / 2)
        end if
        next = next + 1
        total = total + term
        reach = reach + abs(term(0)) + abs(term(1))
      end do
      shake = mod(shake + 4, 4 * @SHAKES@)
      ! The least noise covers underflow.
      reach = rounding * reach + 1e-290_KIND
      memory(:, slot) = total + reach * real(shakes(shake:shake + 3), KIND)
    end do
    do n = 0, size(copies, 2) - 1
      copies(:, n) = signs(mod(outputs(n), 2)) * real(memory(:, outputs(n) / 2), real64)
    end do
    holds = .true.
  end function run_KIND
