---------------------------- MODULE MarkingProtocol -------------------------
(***************************************************************************)
(* Incremental marking, for any number of objects, fields, threads and     *)
(* slots.  The theorems in proofs/tla are about this module, and           *)
(* collectors refine it.  It keeps to the fragment that `gcverify prove`   *)
(* translates.                                                             *)
(*                                                                         *)
(* The global roots are the fields of one more node, as in Heap.  The      *)
(* sweep is reduced to the set of objects that it has yet to free.         *)
(***************************************************************************)
CONSTANTS
    Ref, Field, Thread, Slot,
    Null, Globals,
    Layout,         \* Layout[n]: the fields that node n has
    ShadesOld,      \* whether a store shades the overwritten value,
    ShadesNew,      \* and the stored one
    RootScan,       \* "atomic", "per-thread" or "rescan"
    NewIsBlack      \* whether an object made while marking is marked

ASSUME /\ Field # {} /\ Thread # {} /\ Slot # {}
       /\ Null \in Ref /\ Globals \in Ref /\ Null # Globals
       /\ Layout \in [Ref -> SUBSET Field]
       /\ ShadesOld \in BOOLEAN /\ ShadesNew \in BOOLEAN /\ NewIsBlack \in BOOLEAN
       /\ RootScan \in {"atomic", "per-thread", "rescan"}

VARIABLES
    allocated, field, stack,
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

Blank    == [f \in Field |-> Null]
Held(t)  == {r \in Ref \ {Null} : \E s \in Slot : stack[t][s] = r}
OnStacks == {r \in Ref : \E t \in Thread : r \in Held(t)}

Init ==
    /\ allocated = {} /\ field = [n \in Ref |-> Blank] /\ stack = [t \in Thread |-> [s \in Slot |-> Null]]
    /\ marking = FALSE /\ marked = {} /\ pending = [n \in Ref |-> {}] /\ unscanned = {} /\ doomed = {}

\* The white objects of `refs` turn grey, and the fields `scanned` of node `holder` black.
ShadeAndScan(refs, holder, scanned) ==
    /\ marked' = marked \cup (refs \ {Null})
    /\ pending' = [n \in Ref |-> IF n \in (refs \ {Null}) \ marked THEN Layout[n]
                                 ELSE IF n = holder THEN pending[n] \ scanned ELSE pending[n]]

Shade(refs) == ShadeAndScan(refs, Null, {})

-----------------------------------------------------------------------------
CanAccess(t, n, f) == n \in Held(t) \cup {Globals} /\ f \in Layout[n]

Allocate(t, s, b) ==
    /\ b \notin allocated \cup {Null, Globals} /\ allocated' = allocated \cup {b}
    /\ field' = [field EXCEPT ![b] = Blank] /\ stack' = [stack EXCEPT ![t][s] = b]
    /\ marked' = IF marking /\ NewIsBlack THEN marked \cup {b} ELSE marked
    /\ UNCHANGED <<marking, pending, unscanned, doomed>>

\* A load, a copy or a drop.
SetSlot(t, s, r) ==
    /\ stack' = [stack EXCEPT ![t][s] = r]
    /\ r \in Held(t) \cup {Null} \/ \E n \in Ref, f \in Field : CanAccess(t, n, f) /\ field[n][f] = r
    /\ UNCHANGED <<allocated, field, marking, marked, pending, unscanned, doomed>>

Store(t, n, f, v) ==
    /\ CanAccess(t, n, f) /\ v \in Held(t) \cup {Null} /\ field' = [field EXCEPT ![n][f] = v]
    /\ Shade({r \in Ref : marking /\ ((ShadesOld /\ r = field[n][f]) \/ (ShadesNew /\ r = v))})
    /\ UNCHANGED <<allocated, stack, marking, unscanned, doomed>>

BeginMarking ==
    /\ ~marking /\ doomed = {} /\ marking' = TRUE
    /\ IF RootScan = "per-thread" THEN unscanned' = Thread /\ Shade({Globals})
       ELSE unscanned' = {} /\ Shade(OnStacks \cup {Globals})
    /\ UNCHANGED <<heapVars, doomed>>

ScanStack(t) ==
    /\ t \in unscanned /\ unscanned' = unscanned \ {t} /\ Shade(Held(t))
    /\ UNCHANGED <<heapVars, marking, doomed>>

ScanField(n, f) ==
    /\ f \in pending[n] /\ ShadeAndScan({field[n][f]}, n, {f})
    /\ UNCHANGED <<heapVars, marking, unscanned, doomed>>

RescanStacks == marking /\ RootScan = "rescan" /\ Shade(OnStacks) /\ UNCHANGED <<heapVars, marking, unscanned, doomed>>

FinishMarking ==
    /\ marking /\ unscanned = {} /\ \A n \in Ref : pending[n] = {}
    /\ RootScan = "rescan" => OnStacks \subseteq marked
    /\ marking' = FALSE /\ marked' = {} /\ doomed' = allocated \ marked
    /\ UNCHANGED <<heapVars, pending, unscanned>>

Free(b) ==
    /\ b \in doomed /\ doomed' = doomed \ {b} /\ allocated' = allocated \ {b}
    /\ field' = [field EXCEPT ![b] = Blank]
    /\ UNCHANGED <<stack, marking, marked, pending, unscanned>>

Next ==
    \/ BeginMarking \/ RescanStacks \/ FinishMarking
    \/ \E n \in Ref : Free(n) \/ \E f \in Field : ScanField(n, f)
    \/ \E t \in Thread :
          \/ ScanStack(t)
          \/ \E s \in Slot, r \in Ref : SetSlot(t, s, r) \/ Allocate(t, s, r)
          \/ \E n, v \in Ref, f \in Field : Store(t, n, f, v)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
