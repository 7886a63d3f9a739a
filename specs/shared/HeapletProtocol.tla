--------------------------- MODULE HeapletProtocol --------------------------
(***************************************************************************)
(* The repaired heaplet protocol with the cycle collector, for any number  *)
(* of heaplets and objects.  The theorem in proofs/tla is about this       *)
(* module, and Hierarchical refines it.  It keeps to the fragment that     *)
(* `gcverify prove` translates.                                            *)
(*                                                                         *)
(* Walks may be any relation, so every tree is covered.  The cursors are   *)
(* reduced to the fields that will still be scanned.  A step says which of *)
(* those it may give up; it may add any, as when an entry lands ahead of a *)
(* scan.                                                                   *)
(*                                                                         *)
(* A scan opens an object, reads a field a step, and closes it.  A         *)
(* deletion that finds the page held (figure 5c) retires the object, and a *)
(* later step frees its block.                                             *)
(***************************************************************************)
EXTENDS ObjectGraph, Naturals, FiniteSets

CONSTANTS
    Collector, Page, Cycle,
    Home,           \* Home[n]: the collector of its heaplet
    PageOf,
    Walks           \* Walks[h]: the heaplets whose objects h scans, which are its descendants

ASSUME /\ Cycle \in Collector /\ IsFiniteSet(Collector) /\ Page # {}
       /\ Home \in [Ref -> Collector] /\ PageOf \in [Ref -> Page]
       /\ Walks \in [Collector -> SUBSET Collector] /\ \A n \in Ref : Home[n] # Cycle

VARIABLES
    allocated,
    cross,          \* the cross set
    marking,        \* the collectors that are marking
    marked,         \* marked[c]: empty unless c is marking
    pending,        \* pending[c][n]: the fields of n that c will still scan
    doomed,         \* the objects that their heaplets' sweeps will delete
    dead,           \* the objects that the cycle collector's sweep may take off the cross set
    retired,        \* the blocks of deleted objects that are not yet free.  They are not allocated.
    scanning,       \* scanning[c]: the node or the retired block that c has open, or Null
    hold,           \* hold[page]: its hold count
    touchedFree

heapVars  == <<allocated, field, stack, retired>>
sweepVars == <<doomed, dead>>
scanVars  == <<scanning, hold>>
vars      == <<heapVars, cross, marking, marked, pending, sweepVars, scanVars, touchedFree>>

Typed ==
    /\ allocated \subseteq Ref /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ cross \subseteq Ref /\ marking \subseteq Collector /\ marked \in [Collector -> SUBSET Ref]
    /\ pending \in [Collector -> [Ref -> SUBSET Field]] /\ doomed \subseteq Ref /\ dead \subseteq Ref
    /\ retired \subseteq Ref /\ scanning \in [Collector -> Ref] /\ hold \in [Page -> Nat] /\ touchedFree \in BOOLEAN

Children(n) == {r \in Ref : \E f \in Field : field[n][f] = r}
Nodes       == allocated \cup {Globals}
Owns(c, n)  == c = Cycle \/ Home[n] = c
IsCross(n, v) == v # Null /\ Home[v] # Home[n] /\ Home[n] \notin Walks[Home[v]]

Init ==
    /\ allocated = {} /\ EmptyGraph
    /\ cross = {} /\ marking = {} /\ marked = [c \in Collector |-> {}] /\ doomed = {} /\ dead = {}
    /\ pending = [c \in Collector |-> [n \in Ref |-> {}]] /\ retired = {}
    /\ scanning = [c \in Collector |-> Null] /\ hold = [page \in Page |-> 0] /\ touchedFree = FALSE

\* The step reads or writes what `refs` point to.
Touch(refs) == touchedFree' = (touchedFree \/ refs \ (Nodes \cup retired \cup {Null}) # {})

\* Those of `cs` that are marking shade their own objects among `refs`.  A dead
\* object's referent may be gone, so they test each for use.  The objects `gone` lose
\* their marks.  Those of `cs` may give up the fields `fs` of `holder`.
Shade(cs, refs, gone, holder, fs) ==
    /\ marked' = [c \in Collector |->
           (marked[c] \cup {n \in refs \cap allocated : c \in cs \cap marking' /\ Owns(c, n)}) \ gone]
    /\ \A c \in marking', n \in Ref \ gone :
           /\ pending[c][n] \ (IF c \in cs /\ n = holder THEN fs ELSE {}) \subseteq pending'[c][n]
           /\ n \in marked'[c] \ marked[c] => Layout[n] \subseteq pending'[c][n]

Rest == Shade({}, {}, {}, Null, {})

-----------------------------------------------------------------------------
Allocate(t, s, b) ==
    /\ b \notin Nodes \cup retired \cup {Null} /\ allocated' = allocated \cup {b} /\ Put(t, s, b)
    /\ marked' = [c \in Collector |-> IF c \in marking /\ Owns(c, b) THEN marked[c] \cup {b} ELSE marked[c]]
    /\ \A c \in marking, n \in Ref : pending[c][n] \subseteq pending'[c][n]
    /\ UNCHANGED <<field, retired, cross, marking, sweepVars, scanVars, touchedFree>>

SetSlot(t, s, r) ==
    /\ Put(t, s, r)
    /\ \/ CanStore(t, r) /\ Touch({})
       \/ \E n \in Ref, f \in Field : CanAccess(t, n, f) /\ field[n][f] = r /\ Touch({n})
    /\ UNCHANGED <<allocated, field, retired, cross, marking, marked, pending, sweepVars, scanVars>>

Store(t, n, f, v) ==
    /\ CanAccess(t, n, f) /\ CanStore(t, v) /\ field' = [field EXCEPT ![n][f] = v]
    /\ cross' = IF IsCross(n, v) THEN cross \cup {n} ELSE cross
    /\ UNCHANGED <<allocated, stack, retired, marking, sweepVars, scanVars>>
    /\ Shade(Collector, {field[n][f]}, {}, Null, {}) /\ Touch({n, field[n][f]})

-----------------------------------------------------------------------------
BeginMarking(c) ==
    /\ c \notin marking /\ marking' = marking \cup {c} /\ UNCHANGED <<heapVars, cross, sweepVars, scanVars>>
    /\ Shade({c}, OnStacks, {}, Null, {}) /\ Touch(OnStacks)
    /\ \A n \in Nodes :
          (IF Owns(c, n) THEN n = Globals ELSE Home[n] \in Walks[c] \/ n \in cross) => Layout[n] \subseteq pending'[c][n]

\* A scan holds the object's page from start to end (3.2).
Count(n, by) == hold' = IF n = Globals THEN hold ELSE [hold EXCEPT ![PageOf[n]] = by]
Scans        == UNCHANGED <<heapVars, cross, marking, sweepVars>>

\* A walk of a descendant, and the cycle collector, test the object for use.  What comes from the
\* cross set, or from a heaplet's own work list, is taken on trust.
Open(c, n) ==
    /\ scanning[c] = Null /\ scanning' = [scanning EXCEPT ![c] = n] /\ Count(n, hold[PageOf[n]] + 1)
    /\ n \in Nodes \/ n \in cross \/ n \in marked[c]
    /\ Scans /\ Rest /\ Touch({})

\* The fields of a retired object are no part of the heap any more, so they may hold anything.
ScanField(c, f, r) ==
    LET n == scanning[c]
    IN  /\ n # Null /\ (r = field[n][f] \/ n \in retired) /\ Scans /\ Touch({n})
        /\ \/ UNCHANGED scanVars
           \/ scanning' = [scanning EXCEPT ![c] = Null] /\ Count(n, IF hold[PageOf[n]] > 0 THEN hold[PageOf[n]] - 1 ELSE 0)
        /\ Shade({c}, {r}, {}, n, {f})

FinishMarking(c) ==
    /\ c \in marking /\ marking' = marking \ {c} /\ \A n \in Ref : pending[c][n] = {}
    /\ marked' = [marked EXCEPT ![c] = {}] /\ UNCHANGED <<heapVars, cross, pending, scanVars, touchedFree>>
    /\ IF c = Cycle THEN dead' \subseteq allocated \ marked[c] /\ UNCHANGED doomed
       ELSE doomed' = doomed \cup {n \in allocated \ marked[c] : Home[n] = c} /\ UNCHANGED dead

\* Figure 5.  The block is free at once only if no scan holds its page.
Delete(b) ==
    /\ b \in doomed /\ allocated' = allocated \ {b} /\ field' = [field EXCEPT ![b] = Blank]
    /\ retired' = (IF hold[PageOf[b]] > 0 THEN retired \cup {b} ELSE retired)
    /\ cross' = cross \ {b} /\ doomed' = doomed \ {b} /\ dead' = dead \ {b} /\ UNCHANGED <<stack, marking, scanVars>>
    /\ Touch({b}) /\ Shade(Collector, Children(b), {b}, Null, {}) \* the deletion barrier

\* It asks each collector what it has open.
FreeRetired(b) ==
    /\ b \in retired /\ retired' = retired \ {b} /\ \A c \in Collector : scanning[c] # b
    /\ UNCHANGED <<allocated, field, stack, cross, marking, sweepVars, scanVars, touchedFree>> /\ Rest

Uncross(n) ==
    /\ n \in dead /\ cross' = cross \ {n} /\ dead' \subseteq dead /\ UNCHANGED <<heapVars, marking, doomed, scanVars>>
    /\ Touch({n}) /\ Shade(Collector \ {Home[n]}, Children(n), {}, n, Field) \* the uncross barrier

\* The sweep of the cross set reads the marks of entries, and comes to an end.
KeepCross ==
    /\ dead' = dead \/ dead' = {}
    /\ UNCHANGED <<heapVars, cross, marking, doomed, scanVars>> /\ Rest /\ Touch(cross)

Next ==
    \/ \E t \in Thread :
          \/ \E s \in Slot, r \in Ref : SetSlot(t, s, r) \/ Allocate(t, s, r)
          \/ \E n, v \in Ref, f \in Field : Store(t, n, f, v)
    \/ \E c \in Collector :
          \/ BeginMarking(c) \/ FinishMarking(c)
          \/ \E n \in Ref : Open(c, n) \/ \E f \in Field : ScanField(c, f, n)
    \/ \E n \in Ref : Delete(n) \/ FreeRetired(n) \/ Uncross(n)
    \/ KeepCross

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
