---------------------------- MODULE ObjectGraph -----------------------------
(***************************************************************************)
(* The fields and the stacks of the proved protocols, for any number of    *)
(* objects, fields, threads and slots.  The global roots are the fields of *)
(* one more node, as in Heap.                                              *)
(***************************************************************************)
CONSTANTS
    Ref, Field, Thread, Slot, Null, Globals,
    Layout          \* Layout[n]: the fields that node n has

ASSUME /\ Field # {} /\ Thread # {} /\ Slot # {}
       /\ Null \in Ref /\ Globals \in Ref /\ Null # Globals /\ Layout \in [Ref -> SUBSET Field]

VARIABLES field, stack

Blank       == [f \in Field |-> Null]
NoFields    == [n \in Ref |-> {}]
Holds(t, r) == r # Null /\ \E s \in Slot : stack[t][s] = r
Held(t)     == {r \in Ref : Holds(t, r)}
OnStacks    == {r \in Ref : \E t \in Thread : Holds(t, r)}

EmptyGraph == field = [n \in Ref |-> Blank] /\ stack = [t \in Thread |-> [s \in Slot |-> Null]]

\* The program names only what it holds, and the global roots.
CanAccess(t, n, f) == (n = Globals \/ Holds(t, n)) /\ f \in Layout[n]
CanStore(t, v)     == v = Null \/ Holds(t, v)
Put(t, s, r)       == stack' = [stack EXCEPT ![t][s] = r]
=============================================================================
