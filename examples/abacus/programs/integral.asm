% Pi, as the area under 4 / (1 + x * x) from 0 to 1, by the midpoint rule in 10,000,000 steps.
.machine abacus

% 0: steps, 1: the step's number, 2: its width, 3: the sum, 4: x, 5 to 7: constants
.unit main
    set 0, 10_000_000
    set 1, 0
    set 3, 0
    float_set 0.5
    float_store 5
    float_set 1
    float_store 6
    float_set 4
    float_store 7
    to_float 0
    float_divide_into 6
    float_store 2
step:
    to_float 1
    float_add 5
    float_multiply 2
    float_store 4
    float_multiply 4
    float_add 6
    float_divide_into 7
    float_add 3
    float_store 3
    loop_constant 1, 1, 0, step
    float_multiply 2
    print_float
    print_text "\n"
    stop
