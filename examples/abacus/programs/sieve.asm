% Counts the primes below 100,000 with the sieve of Eratosthenes, 100 times.
.machine abacus

% 0: the flags, 1: rounds to go
.unit main
    set 0, 100_000
    new_array 0, 0
    set 1, 100
round:
    move 2, 0
    call 2, count_primes
    add_constant 1, 1, -1
    if_equal_constant 1, 0, done
    jump round
done:
    print 2
    print_text "\n"
    stop

% 0: the flags, 1: their number, 2: the count, 3: a candidate, 4: its multiple, 5: false, 6: true
.unit count_primes
    length 1, 0
    set 2, 0
    set 5, 0
    set 6, 1
    set 3, 2
fill:
    store 0, 3, 6
    loop_constant 3, 1, 1, fill
    set 3, 2
candidate:
    load 7, 0, 3
    if_equal_constant 7, 1, prime
    loop_constant 3, 1, 1, candidate
    return 2
prime:
    add_constant 2, 2, 1
    multiply 4, 3, 3
    if_less 4, 1, strike
next:
    loop_constant 3, 1, 1, candidate
    return 2
strike:
    store 0, 4, 5
    loop 4, 3, 1, strike
    jump next
