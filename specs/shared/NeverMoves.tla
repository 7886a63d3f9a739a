------------------------------ MODULE NeverMoves ------------------------------
(***************************************************************************)
(* What a program must not notice of a collector that moves objects.       *)
(*                                                                         *)
(* The ghost variables are history: no step depends on them.  They run the *)
(* same program on a heap that never moves, in which an object goes by a   *)
(* name.  They stay at their initial values unless KeepHistory is set, and *)
(* a property that needs them is false without it.                         *)
(***************************************************************************)
EXTENDS Sanitizer

CONSTANTS
    Capacity,       \* how many objects there can be.  Other blocks are for copies.
    KeepHistory

VARIABLES
    forward,        \* forward[b]: the block to which it has moved, or Null
    ghostAllocated, ghostField, ghostStack,
    ghostName       \* ghostName[b]: the name of the object that lives in block b, or Null

fixedVars == <<ghostAllocated, ghostField, ghostStack>>

\* There are as many names as blocks, though only Capacity are used.  With another
\* value for Objects, TLC would still give the instance this module's Block and Globals.
Fixed == INSTANCE AbstractCollector
         WITH allocated <- ghostAllocated, field <- ghostField, stack <- ghostStack

MovingInit ==
    /\ HeapInit /\ Fixed!Init
    /\ forward = [b \in Block |-> Null] /\ ghostName = [b \in Block |-> Null]

FromSpace == {b \in allocated : forward[b] # Null}

\* What a barrier does: it follows one forwarding pointer.
Forwarded(r) == IF r \in Block /\ forward[r] # Null THEN forward[r] ELSE r

\* Where the object really is.
RECURSIVE Home(_)
Home(r) == IF Forwarded(r) = r THEN r ELSE Home(forward[r])

\* A reference to from-space needs that block as well as the copy.
RECURSIVE Needed(_)
Needed(from) ==
    LET more == (UNION {Children(b) \cup {Forwarded(b)} : b \in from}) \ from
    IN  IF more = {} THEN from ELSE Needed(from \cup more)

Reachable == Needed(OnStacks \cup Children(Globals))
Live      == Reachable \ FromSpace

AllAllocated           == Reachable \subseteq allocated
GarbageEventuallyFreed == \A b \in Block : []<>(b \in allocated => b \in Reachable)

-----------------------------------------------------------------------------
NameOf(n) == IF n \in Block THEN ghostName[Home(n)] ELSE n

\* A step of the heap that never moves, and the names after it.
History(step, names) ==
    IF KeepHistory THEN step /\ ghostName' = names ELSE UNCHANGED <<fixedVars, ghostName>>

Born(t, s, b) ==
    LET name == Least(Block \ ghostAllocated)
    IN  History(Fixed!PlainAllocate(t, s, name), [ghostName EXCEPT ![b] = name])

Renamed(from, to) == [ghostName EXCEPT ![to] = ghostName[from], ![from] = Null]

Reclaims(blocks) ==
    LET names == {ghostName[b] : b \in blocks}
    IN  /\ ghostAllocated' = ghostAllocated \ names
        /\ ghostField' = [n \in Node |-> IF n \in names THEN Blank(n) ELSE ghostField[n]]
        /\ UNCHANGED ghostStack

Gone(blocks) == History(Reclaims(blocks), [b \in Block |-> IF b \in blocks THEN Null ELSE ghostName[b]])

\* The real heap, read through its forwarding pointers, is the one that never
\* moves; and that one behaves as the abstract collector allows.
Denotes(r, name) == NameOf(r) = name /\ (r = Null <=> name = Null)

Faithful ==
    /\ KeepHistory
    /\ \A t \in Thread, s \in Slot : Denotes(stack[t][s], ghostStack[t][s])
    /\ \A n \in (Live \cap allocated) \cup {Globals} : \A f \in FieldsOf(n) :
          Denotes(field[n][f], ghostField[NameOf(n)][f])

RefinesAbstractCollector == []KeepHistory /\ Fixed!Spec
=============================================================================
