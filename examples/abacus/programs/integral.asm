% Pi, as the area under 4 / (1 + x * x) from 0 to 1, by the midpoint rule in 10,000,000 steps.
.machine abacus

% 0: steps, 1: the step's number, 2: its width, 3: the sum, 4: x, 5 to 7: constants
.unit main
    set 0, 10_000_000
    set 1, 0
    float_set 3, 0
    float_set 5, 0.5
    float_set 6, 1
    float_set 7, 4
    to_float 2, 0
    float_divide 2, 6, 2
step:
    to_float 4, 1
    float_add 4, 4, 5
    float_multiply 4, 4, 2
    float_multiply 8, 4, 4
    float_add 8, 6, 8
    float_divide 8, 7, 8
    float_add 3, 3, 8
    loop_constant 1, 1, 0, step
    float_multiply 3, 3, 2
    print_float 3
    print_text "\n"
    stop
