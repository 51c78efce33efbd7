% Floating point: a 512-point fast Fourier transform that finds the two tones of a signal.

iterations(200).

benchmark :-
    signal(0, 512, Samples),
    fft(Samples, 512, Spectrum),
    peaks(Spectrum, 0, Peaks),
    Peaks == [5-256, 40-128, 472-128, 507-256].

two_pi(6.283185307179586).

signal(N, N, []) :- !.
signal(I, N, [c(Sample, 0.0)|Samples]) :-
    two_pi(Turn),
    Phase is Turn * I / N,
    Sample is sin(5 * Phase) + 0.5 * cos(40 * Phase),
    J is I + 1,
    signal(J, N, Samples).

fft([X], _, [X]) :- !.
fft(Samples, N, Spectrum) :-
    deal(Samples, Evens, Odds),
    Half is N // 2,
    fft(Evens, Half, EvenSpectrum),
    fft(Odds, Half, OddSpectrum),
    root_of_unity(N, Root),
    butterflies(EvenSpectrum, OddSpectrum, c(1.0, 0.0), Root, Spectrum, High, High).

deal([], [], []).
deal([Even, Odd|Rest], [Even|Evens], [Odd|Odds]) :-
    deal(Rest, Evens, Odds).

root_of_unity(N, c(Re, Im)) :-
    two_pi(Turn),
    Re is cos(Turn / N),
    Im is -sin(Turn / N).

% The low half of the spectrum is a difference list, which the high half ends.
butterflies([], [], _, _, Tail, Tail, []).
butterflies([E|Es], [O|Os], Twiddle, Root, [Low|Lows], Tail, [High|Highs]) :-
    product(Twiddle, O, Turned),
    sum(E, Turned, Low),
    difference(E, Turned, High),
    product(Twiddle, Root, Next),
    butterflies(Es, Os, Next, Root, Lows, Tail, Highs).

sum(c(A, B), c(C, D), c(Re, Im)) :- Re is A + C, Im is B + D.

difference(c(A, B), c(C, D), c(Re, Im)) :- Re is A - C, Im is B - D.

product(c(A, B), c(C, D), c(Re, Im)) :- Re is A * C - B * D, Im is A * D + B * C.

peaks([], _, []).
peaks([c(Re, Im)|Rest], I, Peaks) :-
    Magnitude is sqrt(Re * Re + Im * Im),
    (   Magnitude > 0.001
    ->  Height is round(Magnitude),
        Peaks = [I-Height|More]
    ;   Peaks = More
    ),
    J is I + 1,
    peaks(Rest, J, More).
