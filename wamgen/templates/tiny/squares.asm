% Prints the squares of 5, 4, 3, 2 and 1.
.unit main
    push 5
again:
    duplicate
    duplicate
    multiply
    print
    push -1
    add
    duplicate
    jump_unless_zero again
    stop
