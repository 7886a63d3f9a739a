--------------------------- MODULE RacingMutator ----------------------------
(***************************************************************************)
(* The most general program on a multiprocessor: the operations of         *)
(* Mutator, as routines.  A spec's Code has its barriers at these labels:  *)
(*                                                                         *)
(*   "initialise"    ref is a new object                                   *)
(*   "before store"  ref is the holder and n the field; see Stored         *)
(*   "after store"   the same                                              *)
(*   "after load"    ref is the value                                      *)
(***************************************************************************)
EXTENDS Routines, Uniform

InSlot(t, s) == CHOOSE datum \in {o.got : o \in LoadOutcomes(Now, t, SlotAt(t, s), {})} : TRUE

\* Slot 0 is the globals as a holder, and Null as a source.
Holder(t, h) == IF h = 0 THEN Plain(Globals) ELSE InSlot(t, h)
Source(t, s) == IF s = 0 THEN None ELSE InSlot(t, s)

CanUse(t, h, f) == Holder(t, h).is # Null /\ f \in FieldsOf(Holder(t, h).is)

ByProgram(i) == [i EXCEPT !.byProgram = TRUE]

Allocating(t, s, Code(_, _, _)) == Run(t, <<"Allocate", s>>, Then(Claim, "allocated", None, s), Code)

Dropping(t, s, Code(_, _, _)) ==
    InSlot(t, s).is # Null /\ Run(t, <<"Drop", s>>, Call("set slot", None, s), Code)

Copying(t, s, from, Code(_, _, _)) ==
    /\ from # s /\ InSlot(t, from).is # Null
    /\ Run(t, <<"Copy", s, from>>, Call("set slot", InSlot(t, from), s), Code)

Loading(t, s, h, f, Code(_, _, _)) ==
    /\ CanUse(t, h, f)
    /\ Run(t, <<"Load", s, h, f>>, Then(Read(FieldAt(Holder(t, h).is, f)), "loaded", Holder(t, h), s), Code)

Storing(t, h, f, s, Code(_, _, _)) ==
    LET Hook(label) == Then(Instruction("call", <<>>, s), label, Holder(t, h), f)
        write       == <<ByProgram(Write(FieldAt(Holder(t, h).is, f), Source(t, s).is))>>
    IN  /\ CanUse(t, h, f) /\ (s = 0 \/ Source(t, s).is # Null)
        /\ Run(t, <<"Store", h, f, s>>, Hook("before store") \o write \o Hook("after store"), Code)

\* In a barrier of a store: the value that is stored.
Stored(t, i) == Source(t, i.value)

ProgramLabels == {"allocated", "loaded", "set slot"}

\* If collectors read the stack of a running thread, to write a slot is a shared store.
ProgramCode(t, i, got, stacksAreShared) ==
    CASE i.label = "allocated" -> Call("initialise", got, 0) \o Call("set slot", got, i.n)
      [] i.label = "loaded"    -> Call("after load", got, 0) \o Call("set slot", got, i.n)
      [] i.label = "set slot"  ->
             IF stacksAreShared THEN Then(ByProgram(Write(SlotAt(t, i.n), i.ref.is)), "", i.ref, 0)
             ELSE <<Put(SlotAt(t, i.n), i.ref)>>

-----------------------------------------------------------------------------
(* What a thread has yet to do, for a mapping to a proved protocol.        *)

Todo(t)             == {ghostTodo[t][k] : k \in DOMAIN ghostTodo[t]}
Upcoming(t)         == IF Between(t) THEN Instruction("call", <<>>, 0) ELSE Head(ghostTodo[t])
Labelled(t, labels) == {i \in Todo(t) : i.label \in labels}
Will(t, op, w)      == \E i \in Todo(t) : i.op = op /\ i.word = w
Doing(t, routine)   == ~Between(t) /\ doing[t][1] = routine

\* The one reference that some instructions have, or Null.
RefOf(instructions) == IF instructions = {} THEN Null ELSE (CHOOSE i \in instructions : TRUE).ref.is

InSlotOr(t, s, otherwise) == IF s = 0 THEN otherwise ELSE stack[t][s]

\* The new object; or the holder, the field and the value of a store.
ObjectOf(t) ==
    IF Doing(t, "Store") THEN InSlotOr(t, doing[t][2], Globals) ELSE RefOf(Labelled(t, {"set slot"}))
PlaceOf(t) == IF Doing(t, "Store") THEN {doing[t][3]} ELSE {}
ValueOf(t) == IF Doing(t, "Store") THEN InSlotOr(t, doing[t][4], Null) ELSE Null

\* A collector has a stack too, which is empty.
StacksOf(threads) == TLCEval(stack @@ [t \in threads |-> [s \in Slot |-> Null]])

\* For each of some threads, or of all nodes.  TLC must not apply EXCEPT to a function that it has not evaluated.
Tabulate(domain, Of(_)) == TLCEval([x \in domain |-> Of(x)])
=============================================================================
