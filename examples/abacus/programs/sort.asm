% Sorts 1,000 pseudo-random numbers by insertion, and prints every hundredth.
.machine abacus

% 0: the array, 1: its length, 2: an index
.unit main
    set 1, 1000
    new_array 0, 1
    move 2, 0
    call 2, fill
    call 2, sort
    set 2, 0
show:
    load 3, 0, 2
    print 3
    print_text "\n"
    loop_constant 2, 100, 1, show
    stop

% 0: the array, 1: its length, 2: an index, 3: the seed, 4: the multiplier, 5: the modulus
.unit fill
    length 1, 0
    set 2, 0
    set 3, 1
    set 4, 48271
    set 5, 2147483647
next:
    multiply 3, 3, 4
    remainder 3, 3, 5
    store 0, 2, 3
    loop_constant 2, 1, 1, next
    return 0

% 0: the array, 1: its length, 2: how many are sorted, 3: the next, 4: the gap, 5: its neighbour
.unit sort
    length 1, 0
    set 2, 0
take:
    load 3, 0, 2
    move 4, 2
shift:
    if_equal_constant 4, 0, place
    add_constant 5, 4, -1
    load 6, 0, 5
    if_less 6, 3, place
    store 0, 4, 6
    move 4, 5
    jump shift
place:
    store 0, 4, 3
    loop_constant 2, 1, 1, take
    return 0
