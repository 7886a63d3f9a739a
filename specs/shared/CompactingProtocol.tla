------------------------- MODULE CompactingProtocol -------------------------
(***************************************************************************)
(* MarkingProtocol with a compaction between its cycles, for any size.     *)
(* The program waits from the first step of a compaction to the last.      *)
(*                                                                         *)
(* Objects may go anywhere, and may be updated and moved in any order,     *)
(* once every destination is known.  That covers sliding, which moves      *)
(* last, and two pointers, which move first.                               *)
(***************************************************************************)
EXTENDS MarkingProtocol

VARIABLES
    target,         \* target[b]: where the object that was in block b goes, or Null if it stays
    leaving,        \* the blocks whose objects have yet to go there
    updated,        \* the nodes whose fields hold the new addresses
    stacksUpdated

compactVars == <<target, leaving, updated, stacksUpdated>>
markVars    == <<marking, marked, pending, unscanned, doomed>>

CompactTyped == target \in [Ref -> Ref] /\ leaving \subseteq Ref /\ updated \subseteq Ref /\ stacksUpdated \in BOOLEAN

Planning     == updated = {} /\ ~stacksUpdated
Running      == Planning /\ leaving = {} /\ target = [b \in Ref |-> Null]
Updated(r)   == IF target[r] # Null THEN target[r] ELSE r
BetweenCycles == ~marking /\ doomed = {} /\ UNCHANGED markVars

Assign(b, to) ==
    /\ Planning /\ b \in allocated /\ target[b] = Null /\ \A other \in Ref : target[other] # b
    /\ to \notin {Null, Globals} /\ target' = [target EXCEPT ![b] = to]

Plan(b, to) ==
    /\ BetweenCycles /\ Assign(b, to) /\ leaving' = IF to = b THEN leaving ELSE leaving \cup {b}
    /\ UNCHANGED <<heapVars, updated, stacksUpdated>>

Move(b, to) ==
    /\ BetweenCycles /\ to \notin allocated /\ Layout[to] = Layout[b]
    /\ IF b \in leaving THEN to = target[b] /\ UNCHANGED target ELSE Assign(b, to)
    /\ allocated' = (allocated \ {b}) \cup {to} /\ field' = [field EXCEPT ![b] = Blank, ![to] = field[b]]
    /\ updated' = IF b \in updated THEN (updated \ {b}) \cup {to} ELSE updated
    /\ leaving' = leaving \ {b} /\ UNCHANGED <<stack, stacksUpdated>>

UpdateStacks ==
    /\ BetweenCycles /\ ~stacksUpdated /\ stacksUpdated' = TRUE
    /\ stack' = [t \in Thread |-> [s \in Slot |-> Updated(stack[t][s])]]
    /\ UNCHANGED <<allocated, field, target, leaving, updated>>

UpdateNode(n) ==
    /\ BetweenCycles /\ n \in (allocated \cup {Globals}) \ updated /\ updated' = updated \cup {n}
    /\ field' = [field EXCEPT ![n] = [f \in Field |-> Updated(field[n][f])]]
    /\ UNCHANGED <<allocated, stack, target, leaving, stacksUpdated>>

Resume ==
    /\ leaving = {} /\ stacksUpdated /\ allocated \cup {Globals} \subseteq updated
    /\ Running' /\ UNCHANGED vars

Run == Running /\ Next /\ UNCHANGED compactVars

CompactNext ==
    \/ Run \/ UpdateStacks \/ Resume
    \/ \E b \in Ref : UpdateNode(b) \/ \E to \in Ref : Plan(b, to) \/ Move(b, to)

Settings == TakesSnapshot /\ Weak = NoFields

\* TLC takes no bare constant for a part of a property.
CompactSpec ==
    /\ Typed /\ CompactTyped /\ Init /\ Running /\ Settings = TRUE
    /\ [][CompactNext /\ Typed' /\ CompactTyped']_<<vars, compactVars>>
=============================================================================
