-------------------------- MODULE CountingProtocol --------------------------
(***************************************************************************)
(* Reference counting with deferred freeing and sticky counts, for any     *)
(* size.  The theorem in proofs/tla is about this module, and Refcount     *)
(* refines it.  It keeps to the fragment that `gcverify prove` translates. *)
(*                                                                         *)
(* A place is a stack slot, a global root or a field.  The backup trace    *)
(* marks a snapshot.  While it does, Null is marked: it owns the roots.    *)
(***************************************************************************)
EXTENDS Naturals, FiniteSets

CONSTANTS
    Ref, Place, Null,
    Owner,          \* Owner[p]: the object whose field p is, or Null for a root
    OnStack,        \* the places that have no barrier
    Limit           \* the count at which it sticks

ASSUME /\ Place # {} /\ IsFiniteSet(Place)
       /\ Null \in Ref /\ Owner \in [Place -> Ref] /\ Limit \in Nat /\ Limit > 0
       /\ OnStack \subseteq Place /\ \A p \in OnStack : Owner[p] = Null

VARIABLES
    allocated,
    holds,          \* holds[p]: the reference in place p, or Null once it no longer counts
    count, toBeFreed,
    marking, marked,
    pending,        \* the places that will still be scanned
    doomed,         \* the objects that the trace has found dead
    unreleased      \* those of them that have yet to let go of their references

countVars == <<allocated, holds, count, toBeFreed>>
markVars  == <<marking, marked, pending>>
deadVars  == <<doomed, unreleased>>
vars      == <<countVars, markVars, deadVars>>

Typed ==
    /\ allocated \subseteq Ref /\ holds \in [Place -> Ref] /\ count \in [Ref -> Nat] /\ toBeFreed \subseteq Ref
    /\ marking \in BOOLEAN /\ marked \subseteq Ref /\ pending \subseteq Place /\ doomed \subseteq Ref /\ unreleased \subseteq Ref

Init ==
    /\ allocated = {} /\ holds = [p \in Place |-> Null] /\ count = [r \in Ref |-> 0] /\ toBeFreed = {}
    /\ marking = FALSE /\ marked = {} /\ pending = {} /\ doomed = {} /\ unreleased = {}

\* Within[n][r]: how many fields of n refer to r.
Within == [n \in Ref |-> [r \in Ref |-> Cardinality({p \in Place : Owner[p] = n /\ holds[p] = r})]]

Up(c)      == IF c < Limit THEN c + 1 ELSE c
Down(c, k) == IF c = Limit THEN c ELSE IF c > k THEN c - k ELSE 0

Replace(p, new) ==
    LET Raised(r) == IF r = new /\ r # Null THEN Up(count[r]) ELSE count[r]
    IN  /\ holds' = [holds EXCEPT ![p] = new]
        /\ count' = [r \in Ref |-> IF r = holds[p] /\ r # Null THEN Down(Raised(r), 1) ELSE Raised(r)]
        /\ toBeFreed' = toBeFreed \cup {r \in {holds[p]} \ {Null} : count'[r] = 0}

\* The marker, or its barrier, comes to what place p holds, and is then done with some places.
Shade(p, done) ==
    /\ marked' = marked \cup {holds[p]}
    /\ pending' = (pending \ done) \cup {q \in Place : Owner[q] = holds[p] /\ holds[p] \notin marked}
    /\ UNCHANGED marking

Allocate(p, b) ==
    /\ p \in OnStack /\ b \notin allocated \cup {Null} /\ allocated' = allocated \cup {b} /\ Replace(p, b)
    /\ marked' = (IF marking THEN marked \cup {b} ELSE marked) /\ UNCHANGED <<marking, pending, deadVars>>

CanAccess(p) == Owner[p] = Null \/ \E s \in OnStack : holds[s] = Owner[p]

\* A load, a store, a copy or a drop.
Write(p, v) ==
    /\ CanAccess(p) /\ (v = Null \/ \E q \in Place : holds[q] = v /\ CanAccess(q))
    /\ Replace(p, v) /\ UNCHANGED <<allocated, deadVars>>
    /\ IF marking /\ p \notin OnStack THEN Shade(p, {}) ELSE UNCHANGED markVars

BeginMarking ==
    /\ ~marking /\ doomed = {} /\ marking' = TRUE
    /\ marked' = {r \in Ref : r = Null \/ \E s \in OnStack : holds[s] = r}
    /\ pending' = {p \in Place \ OnStack : Owner[p] \in marked'} /\ UNCHANGED <<countVars, deadVars>>

Scan(p) == p \in pending /\ Shade(p, {p}) /\ UNCHANGED <<countVars, deadVars>>

FinishMarking ==
    /\ marking /\ pending = {} /\ marking' = FALSE /\ marked' = {} /\ doomed' = allocated \ marked
    /\ unreleased' = doomed' /\ UNCHANGED <<countVars, pending>>

LetGo(n, gone) ==
    /\ n # Null /\ holds' = [p \in Place |-> IF Owner[p] = n THEN Null ELSE holds[p]]
    /\ count' = [r \in Ref |-> IF r \in gone \cup {Null} THEN 0 ELSE Down(count[r], Within[n][r])]
    /\ toBeFreed' = (toBeFreed \cup {r \in Ref \ {Null} : Within[n][r] > 0 /\ count'[r] = 0}) \ gone
    /\ allocated' = allocated \ gone /\ UNCHANGED <<markVars, doomed>>

FreeUncounted(b) == b \in toBeFreed /\ ~marking /\ doomed = {} /\ LetGo(b, {b}) /\ UNCHANGED unreleased
ReleaseDead(b)   == b \in unreleased /\ LetGo(b, {}) /\ unreleased' = unreleased \ {b}

\* Any number at once, when all have let go.
SweepDead ==
    /\ unreleased = {} /\ UNCHANGED unreleased
    /\ allocated' \in SUBSET allocated /\ allocated \ doomed \subseteq allocated' /\ doomed' = doomed \cap allocated'
    /\ count' = [r \in Ref |-> IF r \in allocated' THEN count[r] ELSE 0]
    /\ toBeFreed' = toBeFreed \cap allocated' /\ UNCHANGED <<holds, markVars>>

Next ==
    \/ BeginMarking \/ FinishMarking \/ SweepDead \/ \E p \in Place : Scan(p)
    \/ \E r \in Ref : FreeUncounted(r) \/ ReleaseDead(r) \/ \E p \in Place : Allocate(p, r) \/ Write(p, r)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
