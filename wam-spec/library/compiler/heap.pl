% Checks for room on the heap. Most clauses push so little that the check at each call covers them.

% See heap_slack in machine/core/memory.ipl.
unchecked_cells(64).

with_heap_checks(Code, Checked) :-
    unchecked_cells(Allowed),
    (   total_cells(Code, 0, Total), Total =< Allowed
    ->  Checked = Code
    ;   add_heap_checks(Code, Allowed, Checked)
    ).

total_cells([], Total, Total).
total_cells([Instruction|Code], Before, Total) :-
    cells_pushed(Instruction, Cells), After is Before + Cells, total_cells(Code, After, Total).

% Room is what is known to be left. Nothing is known where paths join.
add_heap_checks([], _, []).
add_heap_checks([Instruction|Code], Room0, Checked) :-
    (   is_in_pattern(Instruction)
    ->  Cells = 0
    ;   cells_pushed(Instruction, Own), pattern_cells(Code, Own, Cells)
    ),
    (   Cells > Room0
    ->  unchecked_cells(Least), Room1 is max(Cells, Least),
        Checked = [reserve(Room1), Instruction|Later]
    ;   Room1 = Room0, Checked = [Instruction|Later]
    ),
    ( leaves_room_known(Instruction) -> Room is Room1 - Cells ; Room = 0 ),
    add_heap_checks(Code, Room, Later).

leaves_room_known(Instruction) :- Instruction \= label(_), \+ is_returned_to(Instruction).

% A check among the instructions of one pattern would lose the mode, so it comes before them all.
pattern_cells(Code, Before, Cells) :-
    (   Code = [Instruction|Later], is_in_pattern(Instruction)
    ->  cells_pushed(Instruction, Own), After is Before + Own, pattern_cells(Later, After, Cells)
    ;   Cells = Before
    ).

is_in_pattern(unify_void).          is_in_pattern(unify_constant(_)).
is_in_pattern(unify_variable_x(_)). is_in_pattern(unify_variable_y(_)).
is_in_pattern(unify_value_x(_)).    is_in_pattern(unify_value_y(_)).
is_in_pattern(unify_list).          is_in_pattern(unify_struct(_)).

% At most. Any instruction that is not listed may box a number.
cells_pushed(Instruction, Cells) :-
    functor(Instruction, Name, _),
    (   pushes(Name, Listed) -> Cells = Listed
    ;   is_in_pattern(Instruction) -> Cells = 1
    ;   Instruction = put_string(String, _) -> '$text_length'(String, Length), Cells is 2 * Length + 4
    ;   Cells = 4
    ).

pushes(label, 0).           pushes(jump, 0).            pushes(fail, 0).
pushes(allocate, 0).        pushes(deallocate, 0).      pushes(proceed, 0).
pushes(proceed_checked, 0). pushes(call, 0).            pushes(execute, 0).
pushes(move_xx, 0).         pushes(move_xy, 0).         pushes(move_yx, 0).
pushes(get_value_x, 0).     pushes(get_value_y, 0).     pushes(get_constant, 0).
pushes(get_list, 0).        pushes(get_struct, 1).      pushes(unify_struct, 2).
pushes(put_constant, 0).    pushes(put_list, 0).        pushes(put_struct, 0).
pushes(put_variable_x, 1).  pushes(put_variable_yx, 1). pushes(set_functor, 1).
pushes(set_void, 1).        pushes(set_variable_x, 1).  pushes(set_constant, 1).
pushes(set_value_x, 1).     pushes(set_value_y, 1).     pushes(cut_x, 0).
pushes(cut_y, 0).           pushes(cut_cleaning, 0).    pushes(get_level_x, 0).
pushes(get_level_y, 0).     pushes(try_branch, 0).      pushes(branch_slots, 0).
pushes(trust, 0).           pushes(if_type, 0).         pushes(wake, 0).
pushes(match_again, 0).     pushes(apart_again, 0).
