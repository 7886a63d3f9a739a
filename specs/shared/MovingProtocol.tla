--------------------------- MODULE MovingProtocol ---------------------------
(***************************************************************************)
(* Snapshot marking with forwarding pointers and a nursery, for any size.  *)
(* The theorems in proofs/tla are about this module, and the Metronome     *)
(* refines it with and without a nursery.  It keeps to the fragment that   *)
(* `gcverify prove` translates.                                            *)
(*                                                                         *)
(* It has no pause: the program may run between any two steps of an        *)
(* evacuation, and a handoff may come at any of them.  As in NeverMoves,   *)
(* the same program also runs on a heap that never moves.                  *)
(***************************************************************************)
CONSTANTS Ref, Name, Field, Thread, Slot, Null, Globals, NoName, GlobalsName, Layout, HasNursery

ASSUME /\ Field # {} /\ Thread # {} /\ Slot # {}
       /\ Null \in Ref /\ Globals \in Ref /\ Null # Globals
       /\ NoName \in Name /\ GlobalsName \in Name /\ NoName # GlobalsName
       /\ Layout \in [Ref -> SUBSET Field] /\ HasNursery \in BOOLEAN

VARIABLES
    allocated, field, stack, forward,
    marking, marked, pending, doomed,   \* as in MarkingProtocol
    young,                              \* the objects in the nursery
    remembered,                         \* remembered[n]: the fields that the evacuation will fix
    name, fixedField, fixedStack

markVars  == <<marking, marked, pending, doomed>>
youngVars == <<young, remembered>>
vars      == <<allocated, field, stack, forward, markVars, youngVars, name, fixedField, fixedStack>>

Typed ==
    /\ allocated \subseteq Ref /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ forward \in [Ref -> Ref] /\ marking \in BOOLEAN /\ marked \subseteq Ref
    /\ pending \in [Ref -> SUBSET Field] /\ doomed \subseteq Ref
    /\ young \subseteq Ref /\ remembered \in [Ref -> SUBSET Field] /\ name \in [Ref -> Name]
    /\ fixedField \in [Name -> [Field -> Name]] /\ fixedStack \in [Thread -> [Slot -> Name]]

Blank        == [f \in Field |-> Null]
Nameless     == [f \in Field |-> NoName]
NoFields     == [n \in Ref |-> {}]
Holds(t, r)  == r # Null /\ \E s \in Slot : stack[t][s] = r
Held(t)      == {r \in Ref : Holds(t, r)}
OnStacks     == {r \in Ref : \E t \in Thread : Holds(t, r)}
Forwarded(r) == IF forward[r] # Null THEN forward[r] ELSE r
IsUnused(x)  == \A n \in Ref : name[n] # x
IsFree(b)    == b \notin allocated \cup {Null, Globals}

Init ==
    /\ allocated = {} /\ field = [n \in Ref |-> Blank] /\ stack = [t \in Thread |-> [s \in Slot |-> Null]]
    /\ forward = [n \in Ref |-> Null] /\ marking = FALSE /\ marked = {} /\ pending = NoFields /\ doomed = {}
    /\ young = {} /\ remembered = NoFields /\ name = [n \in Ref |-> IF n = Globals THEN GlobalsName ELSE NoName]
    /\ fixedField = [x \in Name |-> Nameless] /\ fixedStack = [t \in Thread |-> [s \in Slot |-> NoName]]

ShadeAndScan(refs, holder, scanned) ==
    /\ marked' = marked \cup (refs \ {Null})
    /\ pending' = [n \in Ref |-> IF n \in (refs \ {Null}) \ marked THEN Layout[n]
                                 ELSE IF n = holder THEN pending[n] \ scanned ELSE pending[n]]

-----------------------------------------------------------------------------
CanAccess(t, n, f) == (n = Globals \/ Holds(t, n)) /\ f \in Layout[n]

Allocate(t, s, b, x) ==
    /\ allocated' = allocated \cup {b} /\ stack' = [stack EXCEPT ![t][s] = b] /\ IsFree(b)
    /\ name' = [name EXCEPT ![b] = x] /\ IsUnused(x)
    /\ fixedField' = [fixedField EXCEPT ![x] = Nameless] /\ fixedStack' = [fixedStack EXCEPT ![t][s] = x]
    /\ young' = young \/ (HasNursery /\ young' = young \cup {b})
    /\ marked' = IF marking THEN marked \cup {b} ELSE marked
    /\ UNCHANGED <<field, forward, marking, pending, doomed, remembered>>

SetSlot(t, s, r, x) ==
    /\ stack' = [stack EXCEPT ![t][s] = r] /\ fixedStack' = [fixedStack EXCEPT ![t][s] = x]
    /\ UNCHANGED <<allocated, field, forward, markVars, youngVars, name, fixedField>>

Load(t, s, n, f) == CanAccess(t, n, f) /\ SetSlot(t, s, Forwarded(field[n][f]), fixedField[name[n]][f])
Copy(t, s, from) == SetSlot(t, s, stack[t][from], fixedStack[t][from])
Drop(t, s)       == SetSlot(t, s, Null, NoName)

\* With all the filters of the combined barrier.
Store(t, n, f, v) ==
    /\ UNCHANGED stack /\ CanAccess(t, n, f) /\ (v = Null \/ Holds(t, v)) /\ field' = [field EXCEPT ![n][f] = v]
    /\ fixedField' = [fixedField EXCEPT ![name[n]][f] = name[v]]
    /\ ShadeAndScan(IF marking /\ n \notin young /\ field[n][f] \notin young THEN {Forwarded(field[n][f])} ELSE {}, Null, {})
    /\ remembered' = IF n \notin young /\ v \in young THEN [remembered EXCEPT ![n] = remembered[n] \cup {f}] ELSE remembered
    /\ UNCHANGED <<allocated, forward, marking, doomed, young, name, fixedStack>>

-----------------------------------------------------------------------------
Unmoved == UNCHANGED <<allocated, stack, forward, name, fixedField, fixedStack>>

BeginMarking ==
    /\ ~marking /\ doomed = {} /\ young = {} /\ marking' = TRUE /\ ShadeAndScan(OnStacks \cup {Globals}, Null, {})
    /\ Unmoved /\ UNCHANGED <<field, doomed, youngVars>>

ScanField(n, f) ==
    /\ f \in pending[n] /\ ShadeAndScan({Forwarded(field[n][f])}, n, {f})
    /\ field' = [field EXCEPT ![n][f] = Forwarded(field[n][f])] \* redirect
    /\ Unmoved /\ UNCHANGED <<marking, doomed, youngVars>>

FinishMarking ==
    /\ marking /\ pending = NoFields /\ marking' = FALSE /\ marked' = {} /\ doomed' = allocated \ marked
    /\ Unmoved /\ UNCHANGED <<field, pending, youngVars>>

Free(gone) ==
    /\ allocated' = allocated \ gone /\ doomed' = doomed \ gone /\ marked' = marked \ gone /\ young' = young \ gone
    /\ field' = [n \in Ref |-> IF n \in gone THEN Blank ELSE field[n]]
    /\ forward' = [n \in Ref |-> IF n \in gone THEN Null ELSE forward[n]]
    /\ name' = [n \in Ref |-> IF n \in gone THEN NoName ELSE name[n]]
    /\ fixedField' = [x \in Name |-> IF \E n \in gone : name[n] = x THEN Nameless ELSE fixedField[x]]
    /\ UNCHANGED <<stack, marking, pending, remembered, fixedStack>>

Sweep(b) == b \in doomed /\ Free({n \in Ref : n = b \/ forward[n] = b})

\* A young object may move at any time, and any other only between a sweep and the next marking.
Move(from, to) ==
    /\ from \in allocated /\ IsFree(to) /\ forward' = [forward EXCEPT ![from] = to]
    /\ forward[from] = Null /\ \A n \in Ref : forward[n] # from
    /\ from \in young \/ (~marking /\ doomed = {})
    /\ allocated' = allocated \cup {to} /\ field' = [field EXCEPT ![to] = field[from], ![from] = Blank]
    /\ stack' = [t \in Thread |-> [s \in Slot |-> IF stack[t][s] = from THEN to ELSE stack[t][s]]]
    /\ name' = [name EXCEPT ![to] = name[from], ![from] = NoName]
    /\ remembered' = [remembered EXCEPT ![to] = IF from \in young THEN Layout[from] ELSE remembered[from], ![from] = {}]
    /\ marked' = IF marking THEN marked \cup {to} ELSE marked
    /\ Layout[to] = Layout[from] /\ UNCHANGED <<marking, pending, doomed, young, fixedField, fixedStack>>

\* A field that was remembered twice stays remembered.
Fix(n, f) ==
    /\ f \in remembered[n] /\ (field[n][f] \in young => forward[field[n][f]] # Null)
    /\ field' = IF field[n][f] \in young THEN [field EXCEPT ![n][f] = forward[field[n][f]]] ELSE field
    /\ remembered' = remembered \/ remembered' = [remembered EXCEPT ![n] = remembered[n] \ {f}]
    /\ Unmoved /\ UNCHANGED <<markVars, young>>

EndEvacuation == remembered = NoFields /\ OnStacks \cap young = {} /\ Free(young)

HandOff == young' = {} /\ remembered' = NoFields /\ Unmoved /\ UNCHANGED <<field, markVars>>

\* The steps with the fewest cases come first, since a check of a refinement tries them in order.
Next ==
    \/ \E t \in Thread, s \in Slot : Drop(t, s) \/ \E from \in Slot : Copy(t, s, from)
    \/ \E t \in Thread, s \in Slot, n \in Ref, f \in Field : Load(t, s, n, f)
    \/ BeginMarking \/ FinishMarking
    \/ \E n \in Ref : Sweep(n) \/ \E f \in Field : ScanField(n, f) \/ Fix(n, f)
    \/ \E t \in Thread, n, v \in Ref, f \in Field : Store(t, n, f, v)
    \/ \E n, to \in Ref : Move(n, to)
    \/ \E t \in Thread, s \in Slot, n \in Ref, x \in Name : Allocate(t, s, n, x)
    \/ EndEvacuation \/ HandOff

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
