% The 35th Fibonacci number, by double recursion.
.machine abacus

.unit main
    set 0, 35
    call 0, fibonacci
    print 0
    print_text "\n"
    stop

% 0: n
.unit fibonacci
    if_less_constant 0, 2, small
    add_constant 1, 0, -1
    call 1, fibonacci
    add_constant 2, 0, -2
    call 2, fibonacci
    add 0, 1, 2
small:
    return 0
