% For n from 2 to 9: its square root by Newton's method and from the C library, the root's whole
% part, and half of n.
.machine abacus

% 0: n, 1: n as a float
.unit main
    set 0, 2
line:
    print 0
    print_text " "
    to_float 0
    float_store 1
    move 2, 1
    call 2, newton
    float_load 2
    print_float
    print_text " "
    float_load 1
    apply sqrt
    print_float
    print_text " "
    apply floor
    to_integer 2
    print 2
    print_text " "
    set 2, 2
    divide 2, 0, 2
    print 2
    print_text "\n"
    add_constant 0, 0, 1
    if_less_constant 0, 10, line
    return 0

% 0: the square, 1: a guess from above, 2: the next guess, 3: a half
.unit newton
    move 2, 0
    float_set 0.5
    float_store 3
improve:
    move 1, 2
    float_load 0
    float_divide 1
    float_add 1
    float_multiply 3
    float_store 2
    if_float_less 1, improve
    return 1
