---------------------------- MODULE MarkingProtocol -------------------------
(***************************************************************************)
(* Incremental marking, for any number of objects, fields, threads and     *)
(* slots.  The theorems in proofs/tla are about this module, and           *)
(* collectors refine it.  It keeps to the fragment that `gcverify prove`   *)
(* translates.                                                             *)
(*                                                                         *)
(* The sweep is reduced to the set of objects that it has yet to free.     *)
(***************************************************************************)
EXTENDS ObjectGraph

CONSTANTS
    Weak,           \* Weak[n]: the fields of n that are not scanned, and may be cleared
    Barrier,        \* as in Tricolour
    RootScan,       \* when the stacks must be scanned: at once, one by one, or at the end
    NewIsBlack,     \* whether an object made while marking must be marked
    Ambiguous       \* whether any word may be taken for a reference

ASSUME /\ Weak \in [Ref -> SUBSET Field]
       /\ Barrier \in {"deletion", "insertion", "hybrid", "steele", "read"}
       /\ RootScan \in {"atomic", "per-thread", "rescan"}
       /\ NewIsBlack \in BOOLEAN /\ Ambiguous \in BOOLEAN

VARIABLES
    allocated,
    marking,
    marked,         \* empty unless marking
    pending,        \* pending[n]: the fields of n that will still be scanned
    unscanned,      \* the threads whose stacks await their one scan
    doomed          \* the objects that the sweep will free

heapVars == <<allocated, field, stack>>
vars     == <<heapVars, marking, marked, pending, unscanned, doomed>>

Typed ==
    /\ allocated \subseteq Ref /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ marking \in BOOLEAN /\ marked \subseteq Ref /\ pending \in [Ref -> SUBSET Field]
    /\ unscanned \subseteq Thread /\ doomed \subseteq Ref

Init ==
    /\ allocated = {} /\ EmptyGraph
    /\ marking = FALSE /\ marked = {} /\ pending = [n \in Ref |-> {}] /\ unscanned = {} /\ doomed = {}

\* The objects of `must` are marked, and any of `may`.  A field can be queued at any
\* time, and is let go only if what it holds is marked.
Shade(must, may) ==
    /\ marked' \in SUBSET (marked \cup ((must \cup may) \ {Null})) /\ marked \cup (must \ {Null}) \subseteq marked'
    /\ pending' \in [Ref -> SUBSET Field]
    /\ \A n \in Ref, f \in Field :
          IF f \in pending'[n] THEN n \in marked' /\ f \notin Weak[n]
          ELSE f \in pending[n] \/ (n \in marked' \ marked /\ f \in Layout[n] \ Weak[n]) => field[n][f] \in marked' \cup {Null}

\* Frees any of the `dead`, and leaves the others for later.
Free(dead) ==
    /\ allocated' \in SUBSET allocated /\ allocated \ dead \subseteq allocated' /\ doomed' = dead \cap allocated'
    /\ field' = [n \in Ref |-> IF n \in allocated \ allocated' THEN Blank ELSE field[n]]
    /\ UNCHANGED <<stack, pending, unscanned>>

-----------------------------------------------------------------------------
Active(barriers) == marking /\ Barrier \in barriers

Allocate(t, s, b) ==
    /\ b \notin allocated \cup {Null, Globals} /\ allocated' = allocated \cup {b}
    /\ field' = [field EXCEPT ![b] = Blank] /\ Put(t, s, b)
    /\ (marked' = IF marking THEN marked \cup {b} ELSE marked) \/ (~NewIsBlack /\ marked' = marked)
    /\ UNCHANGED <<marking, pending, unscanned, doomed>>

\* A copy or a drop.
SetSlot(t, s, r) ==
    /\ Put(t, s, r) /\ CanStore(t, r)
    /\ UNCHANGED <<allocated, field, marking, marked, pending, unscanned, doomed>>

Load(t, s, n, f) ==
    /\ CanAccess(t, n, f) /\ UNCHANGED <<allocated, marking, unscanned, doomed>>
    /\ Put(t, s, field[n][f]) /\ UNCHANGED field
    /\ Shade(IF Active({"read"}) \/ (marking /\ f \in Weak[n]) THEN {field[n][f]} ELSE {}, {})

Store(t, n, f, v) ==
    /\ UNCHANGED stack /\ CanAccess(t, n, f) /\ CanStore(t, v) /\ field' = [field EXCEPT ![n][f] = v]
    /\ Shade((IF Active({"deletion", "hybrid"}) THEN {field[n][f]} ELSE {})
             \cup (IF Active({"insertion", "hybrid"}) THEN {v} ELSE {}), IF marking THEN {field[n][f]} ELSE {})
    /\ Active({"steele"}) /\ n \in marked' /\ v \notin marked \cup {Null} => f \in pending'[n] \cup Weak[n]
    /\ UNCHANGED <<allocated, marking, unscanned, doomed>>

BeginMarking ==
    /\ ~marking /\ doomed = {} /\ marking' = TRUE
    /\ unscanned' = IF RootScan = "per-thread" THEN Thread ELSE {}
    /\ Shade({Globals} \cup (IF RootScan = "atomic" THEN OnStacks ELSE {}),
             OnStacks \cup {r \in Ref : \E f \in Field : field[Globals][f] = r})
    /\ UNCHANGED <<heapVars, doomed>>

\* Also a rescan.
ScanStack(t) ==
    marking /\ unscanned' = unscanned \ {t} /\ UNCHANGED <<heapVars, marking, doomed>> /\ Shade(Held(t), OnStacks)

ScanField(n, f) == n \in marked /\ UNCHANGED <<heapVars, marking, unscanned, doomed>> /\ Shade({field[n][f]}, {})

ScanAmbiguous == Ambiguous /\ marking /\ UNCHANGED <<heapVars, marking, unscanned, doomed>> /\ Shade({}, allocated)

ClearWeak(n, f) ==
    /\ f \in Weak[n] /\ field' = [field EXCEPT ![n][f] = Null]
    /\ UNCHANGED <<allocated, stack, marking, marked, pending, unscanned, doomed>>

\* The last pause goes through the weak fields, which a collector has a list of.
WeakFieldsAreSettled == \A n \in marked : \A f \in Weak[n] : field[n][f] \in marked \cup {Null}

FinishMarking ==
    /\ marking /\ unscanned = {} /\ \A n \in Ref : pending[n] = {}
    /\ RootScan = "rescan" => OnStacks \subseteq marked
    /\ WeakFieldsAreSettled /\ marking' = FALSE /\ marked' = {} /\ Free(allocated \ marked)

Sweep == Free(doomed) /\ UNCHANGED <<marking, marked>>

\* The commonest steps come first, since a check of a refinement tries them in order.
Next ==
    \/ \E t \in Thread, s \in Slot, r \in Ref : SetSlot(t, s, r) \/ Allocate(t, s, r)
    \/ \E t \in Thread, n \in Ref, f \in Field : (\E s \in Slot : Load(t, s, n, f)) \/ \E v \in Ref : Store(t, n, f, v)
    \/ BeginMarking \/ ScanAmbiguous \/ FinishMarking \/ Sweep
    \/ \E t \in Thread : ScanStack(t)
    \/ \E n \in Ref, f \in Field : ScanField(n, f) \/ ClearWeak(n, f)

\* The settings that have a theorem.  With any others, nothing refines Spec.
TakesSnapshot == Barrier \in {"deletion", "hybrid"} /\ RootScan = "atomic" /\ NewIsBlack
FollowsStores == Barrier \in {"insertion", "hybrid", "steele"} /\ RootScan = "rescan"
FollowsLoads  == Barrier = "read" /\ RootScan = "atomic" /\ NewIsBlack
IsHybrid      == Barrier = "hybrid" /\ RootScan = "per-thread" /\ NewIsBlack

ProvedInit == (TakesSnapshot \/ FollowsStores \/ FollowsLoads \/ IsHybrid) /\ Init

Spec == Typed /\ ProvedInit /\ [][Next /\ Typed']_vars
=============================================================================
