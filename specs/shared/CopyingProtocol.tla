-------------------------- MODULE CopyingProtocol ---------------------------
(***************************************************************************)
(* Copying between two spaces, for any size.  The program is kept either   *)
(* in to-space, by a read barrier, or in from-space, with a log of its     *)
(* stores.  The theorems in proofs/tla are about this module, and Copying  *)
(* refines it.  It keeps to the fragment that `gcverify prove` translates. *)
(*                                                                         *)
(* Any object may be copied at any time, to any free block.  A collector   *)
(* that stops the world has only some of these runs.                       *)
(***************************************************************************)
EXTENDS ObjectGraph

CONSTANT Replicating    \* whether the program stays in from-space
ASSUME Replicating \in BOOLEAN

VARIABLES
    allocated,
    phase,          \* "idle", "rooting" while the program waits for its stacks, or "copying"
    from,           \* the blocks that the end of this cycle frees
    copy,           \* copy[b]: its copy in to-space, or Null
    unfixed,        \* unfixed[n]: the fields in to-space that may still point to from-space
    log             \* log[b]: the fields that were written since b was copied

heapVars == <<allocated, field, stack>>
vars     == <<heapVars, phase, from, copy, unfixed, log>>

Typed ==
    /\ allocated \subseteq Ref /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ phase \in {"idle", "rooting", "copying"} /\ from \subseteq Ref /\ copy \in [Ref -> Ref]
    /\ unfixed \in [Ref -> SUBSET Field] /\ log \in [Ref -> SUBSET Field]

NoCopies    == [n \in Ref |-> Null]
IsFree(b)   == b \notin allocated \cup {Null, Globals}
Uncopied(r) == r \in from /\ copy[r] = Null
Current(r)  == IF copy[r] # Null THEN copy[r] ELSE r

Init ==
    /\ allocated = {} /\ EmptyGraph
    /\ phase = "idle" /\ from = {} /\ copy = NoCopies /\ unfixed = NoFields /\ log = NoFields

Evacuate(b, to) ==
    /\ IsFree(to) /\ allocated' = allocated \cup {to} /\ Uncopied(b) /\ Layout[to] = Layout[b]
    /\ field' = [field EXCEPT ![to] = field[b], ![b] = IF Replicating THEN field[b] ELSE Blank]
    /\ copy' = [copy EXCEPT ![b] = to] /\ unfixed' = [unfixed EXCEPT ![to] = Layout[to]]
    /\ UNCHANGED <<phase, from, log>>

-----------------------------------------------------------------------------
MayAccess(t, n, f) == phase # "rooting" /\ CanAccess(t, n, f)

OnlyStacks == UNCHANGED <<allocated, field, phase, from, copy, unfixed, log>>

Allocate(t, s, b) ==
    /\ IsFree(b) /\ allocated' = allocated \cup {b} /\ Put(t, s, b)
    /\ from' = IF Replicating /\ phase # "idle" THEN from \cup {b} ELSE from
    /\ UNCHANGED <<field, phase, copy, unfixed, log>>

\* A copy or a drop.
SetSlot(t, s, r) == Put(t, s, r) /\ CanStore(t, r) /\ OnlyStacks

Load(t, s, n, f) ==
    /\ MayAccess(t, n, f) /\ OnlyStacks
    /\ IF Replicating THEN Put(t, s, field[n][f]) ELSE ~Uncopied(field[n][f]) /\ Put(t, s, Current(field[n][f]))

LoadAndCopy(t, s, n, f, to) == ~Replicating /\ Put(t, s, to) /\ MayAccess(t, n, f) /\ Evacuate(field[n][f], to)

Store(t, n, f, v) ==
    /\ UNCHANGED stack /\ MayAccess(t, n, f) /\ CanStore(t, v) /\ field' = [field EXCEPT ![n][f] = v]
    /\ log' = IF Replicating /\ copy[n] # Null THEN [log EXCEPT ![n] = log[n] \cup {f}] ELSE log
    /\ UNCHANGED <<allocated, phase, from, copy, unfixed>>

-----------------------------------------------------------------------------
BeginCopying ==
    /\ phase = "idle" /\ from' = allocated /\ UNCHANGED <<heapVars, copy, log>>
    /\ IF Replicating THEN phase' = "copying" /\ UNCHANGED unfixed
       ELSE phase' = "rooting" /\ unfixed' = [unfixed EXCEPT ![Globals] = Layout[Globals]]

CopyObject(b, to) ==
    /\ Evacuate(b, to)
    /\ stack' = [t \in Thread |-> [s \in Slot |-> IF stack[t][s] = b /\ ~Replicating THEN to ELSE stack[t][s]]]

EndRoots ==
    /\ phase = "rooting" /\ OnStacks \cap from = {} /\ phase' = "copying"
    /\ UNCHANGED <<heapVars, from, copy, unfixed, log>>

FixField(n, f) ==
    /\ f \in unfixed[n] /\ ~Uncopied(field[n][f]) /\ field' = [field EXCEPT ![n][f] = Current(field[n][f])]
    /\ unfixed' = [unfixed EXCEPT ![n] = unfixed[n] \ {f}] /\ UNCHANGED <<allocated, stack, phase, from, copy, log>>

\* A field that was logged twice stays in the log.
ApplyLog(b, f) ==
    /\ f \in log[b] /\ (log' = log \/ log' = [log EXCEPT ![b] = log[b] \ {f}])
    /\ field' = [field EXCEPT ![copy[b]][f] = field[b][f]]
    /\ unfixed' = [unfixed EXCEPT ![copy[b]] = unfixed[copy[b]] \cup {f}]
    /\ UNCHANGED <<allocated, stack, phase, from, copy>>

\* Frees from-space.  For replication it is also the flip.
EndCycle ==
    /\ phase = "copying" /\ unfixed = NoFields /\ log = NoFields
    /\ Replicating => (\A r \in OnStacks : ~Uncopied(r)) /\ \A f \in Field : ~Uncopied(field[Globals][f])
    /\ LET Flipped(r) == IF Replicating THEN Current(r) ELSE r
       IN  /\ stack' = [t \in Thread |-> [s \in Slot |-> Flipped(stack[t][s])]]
           /\ field' = [n \in Ref |-> [f \in Field |->
                  IF n \in from THEN Null ELSE IF n = Globals THEN Flipped(field[n][f]) ELSE field[n][f]]]
    /\ allocated' = allocated \ from /\ from' = {} /\ copy' = NoCopies /\ phase' = "idle" /\ UNCHANGED <<unfixed, log>>

\* The commonest steps come first, since a check of a refinement tries them in order.
Next ==
    \/ \E t \in Thread, s \in Slot, r \in Ref : SetSlot(t, s, r) \/ Allocate(t, s, r)
    \/ \E t \in Thread, n \in Ref, f \in Field : (\E s \in Slot : Load(t, s, n, f)) \/ \E v \in Ref : Store(t, n, f, v)
    \/ BeginCopying \/ EndRoots \/ EndCycle
    \/ \E n \in Ref : (\E to \in Ref : CopyObject(n, to)) \/ \E f \in Field : FixField(n, f) \/ ApplyLog(n, f)
    \/ \E t \in Thread, s \in Slot, n, to \in Ref, f \in Field : LoadAndCopy(t, s, n, f, to)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
