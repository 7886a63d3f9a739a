-------------------------------- MODULE Heap --------------------------------
(***************************************************************************)
(* The memory that every collector manages: a fixed number of blocks, the  *)
(* global roots, and a stack for each mutator thread.                      *)
(*                                                                         *)
(* A reference is the number of a block.  Blocks are reused, so a stale    *)
(* reference can come to denote a new object, as in a real heap.           *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
    Objects,        \* how many blocks can be allocated
    Fields,         \* reference fields in an object
    GlobalRoots,    \* reference variables that every thread can reach
    Mutators,       \* mutator threads
    Slots           \* reference slots on a thread's stack

ASSUME /\ {Objects, Fields, Mutators, Slots} \subseteq Nat \ {0}
       /\ GlobalRoots \in Nat

VARIABLES
    allocated,      \* the blocks that hold an object
    field,          \* field[n][f]: the reference in field f of node n
    stack           \* stack[t][s]: the reference in slot s of thread t

heapVars == <<allocated, field, stack>>

Null   == 0
Block  == 1..Objects
Ref    == Block \cup {Null}
Thread == 1..Mutators
Slot   == 1..Slots

(***************************************************************************)
(* The global roots are the fields of one more node, which is never freed  *)
(* and to which no reference points.  Writing a global root is therefore a *)
(* heap store, with whatever barrier a heap store has.                     *)
(***************************************************************************)
Globals     == Objects + 1
Node        == Block \cup {Globals}
FieldsOf(n) == IF n = Globals THEN 1..GlobalRoots ELSE 1..Fields
Blank(n)    == [f \in FieldsOf(n) |-> Null]

Least(set) == CHOOSE x \in set : \A y \in set : x <= y

\* The least member of `set` above `x`, or Null.
After(x, set) == LET above == {y \in set : y > x} IN IF above = {} THEN Null ELSE Least(above)

\* A place is a node and a field.  The first of some, in address order.
At(place)   == field[place[1]][place[2]]
First(some) == CHOOSE p \in some : \A q \in some : p[1] < q[1] \/ (p[1] = q[1] /\ p[2] <= q[2])

HeapTypeOK ==
    /\ allocated \subseteq Block
    /\ DOMAIN field = Node
    /\ \A n \in Node : field[n] \in [FieldsOf(n) -> Ref]
    /\ stack \in [Thread -> [Slot -> Ref]]

HeapInit ==
    /\ allocated = {}
    /\ field = [n \in Node |-> Blank(n)]
    /\ stack = [t \in Thread |-> [s \in Slot |-> Null]]

\* A freed block is cleared, so that its past does not multiply the states.
Release(b) ==
    /\ allocated' = allocated \ {b}
    /\ field' = [field EXCEPT ![b] = Blank(b)]
    /\ UNCHANGED stack

-----------------------------------------------------------------------------
Children(n) == {field[n][f] : f \in FieldsOf(n)} \ {Null}
Held(t)     == {stack[t][s] : s \in Slot} \ {Null}
OnStacks    == UNION {Held(t) : t \in Thread}

\* Constant bounds for a step's parameters: TLC names a step only under those.
AnyField == 1..(IF Fields > GlobalRoots THEN Fields ELSE GlobalRoots)

CanAccess(t, n, f) == n \in Held(t) \cup {Globals} /\ f \in FieldsOf(n)

\* The blocks of `from`, and all that they lead to through blocks of `via`.
RECURSIVE Closure(_, _)
Closure(from, via) ==
    LET more == (UNION {Children(b) : b \in from} \cap via) \ from
    IN  IF more = {} THEN from ELSE Closure(from \cup more, via)
=============================================================================
