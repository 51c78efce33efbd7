.machine toy

.unit main/0 flags 0x5
    move 1, 0
    move 2, 15
    call 'hello, world'/2#2, "\x00\xffé\"\n", -1
L0:
    add -32768
    switch {-5: L1, nil: L0, pair/2: L1}
    load -9223372036854775808
    real 1.5e-7
    name nil
    constant f/3
L1:
    apply 'is odd', 3
    stop

.unit 'hello, world'/2

.unit 'hello, world'/2
    a
    b
    jump main/0
