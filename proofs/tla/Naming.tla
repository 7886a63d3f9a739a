------------------------------- MODULE Naming -------------------------------
(***************************************************************************)
(* History for a protocol that moves objects: the same program runs on a   *)
(* heap that never moves, in which an object goes by a name.  With more    *)
(* names than blocks, it rules out no run.                                 *)
(***************************************************************************)
EXTENDS ObjectGraph

CONSTANTS Name, NoName, GlobalsName, KeepsHistory
ASSUME NoName \in Name /\ GlobalsName \in Name /\ NoName # GlobalsName /\ KeepsHistory \in BOOLEAN

\* A theorem lists its protocol's actions with their history.  Without the history, a lemma
\* shows that the list leaves out no step.
With(history) == KeepsHistory => history

VARIABLES name, fixedField, fixedStack

fixedVars == <<name, fixedField, fixedStack>>

FixedTyped == name \in [Ref -> Name] /\ fixedField \in [Name -> [Field -> Name]] /\ fixedStack \in [Thread -> [Slot -> Name]]

Nameless == [f \in Field |-> NoName]

FixedInit ==
    /\ name = [n \in Ref |-> IF n = Globals THEN GlobalsName ELSE NoName]
    /\ fixedField = [x \in Name |-> Nameless] /\ fixedStack = [t \in Thread |-> [s \in Slot |-> NoName]]

FixedPut(t, s, x) == fixedStack' = [fixedStack EXCEPT ![t][s] = x]

FixedAllocate(t, s, b) ==
    \E x \in Name : /\ \A n \in Ref : name[n] # x
                    /\ name' = [name EXCEPT ![b] = x] /\ fixedField' = [fixedField EXCEPT ![x] = Nameless] /\ FixedPut(t, s, x)

FixedSet(t, s, r)      == FixedPut(t, s, name[r]) /\ UNCHANGED fixedField
FixedLoad(t, s, n, f)  == FixedPut(t, s, fixedField[name[n]][f]) /\ UNCHANGED fixedField
FixedStore(t, n, f, v) == fixedField' = [fixedField EXCEPT ![name[n]][f] = name[v]] /\ UNCHANGED fixedStack

NamesStay == name[Null] = NoName /\ name[Globals] = GlobalsName

\* Some stacks, and the fields of some nodes, say what those of the heap that never moves do.
Agree(stacks, fields, nodes) ==
    /\ \A t \in Thread, s \in Slot : name[stacks[t][s]] = fixedStack[t][s]
    /\ \A n \in nodes, f \in Field : name[fields[n][f]] = fixedField[name[n]][f]

\* The program can tell two references apart just if it could in that heap.
Apart(nodes) == \A a, b \in nodes \cup {Null} : name[a] = name[b] => a = b
=============================================================================
