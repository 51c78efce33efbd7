% For n from 2 to 9: its square root by Newton's method and from the C library, the root's whole
% part, and half of n.
.machine abacus

% 0: n, 1: n as a float
.unit main
    set 0, 2
line:
    print 0
    print_text " "
    to_float 1, 0
    move 2, 1
    call 2, newton
    print_float 2
    print_text " "
    apply sqrt, 2, 1
    print_float 2
    print_text " "
    apply floor, 2, 2
    to_integer 2, 2
    print 2
    print_text " "
    set 2, 2
    divide 2, 0, 2
    print 2
    print_text "\n"
    add_constant 0, 0, 1
    if_less_constant 0, 10, line
    return 0

% 0: the square, 1: a guess from above, 2: the next guess, 3: a half, 4: the gain, 5: the least gain
.unit newton
    move 2, 0
    float_set 3, 0.5
    float_set 5, 1e-12
improve:
    move 1, 2
    float_divide 2, 0, 1
    float_add 2, 2, 1
    float_multiply 2, 2, 3
    float_subtract 4, 1, 2
    if_float_less 5, 4, improve
    return 2
