-------------------------- MODULE CopyingTheorems ---------------------------
(***************************************************************************)
(* Neither way of copying frees a block that the program can reach, by     *)
(* fields or by forwarding pointers, or changes what the program sees,     *)
(* whatever the size of the heap.                                          *)
(***************************************************************************)
EXTENDS CopyingProtocol, Naming

IsClosed(set) ==
    /\ OnStacks \cup {Globals} \subseteq set
    /\ \A n \in set : copy[n] \in set \cup {Null} /\ \A f \in Field : field[n][f] \in set \cup {Null}

Reachable == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set) => r \in set}
Nodes     == allocated \cup {Globals}

LEMMA ReachableIsLeast == IsClosed(Nodes) => Reachable \subseteq Nodes OMITTED

NoLiveFreed == Reachable \subseteq Nodes

\* Of each object, the one copy that the program uses.
Used == IF Replicating THEN (IF phase = "idle" THEN Nodes ELSE from \cup {Globals}) ELSE {n \in Nodes : copy[n] = Null}

ContentsPreserved == OnStacks \subseteq Used /\ Agree(stack, field, Used) /\ Apart(Used)

\* A copy has its original's name.
Names(b, to) == name' = [name EXCEPT ![to] = name[b]]

Unnoticed == With(UNCHANGED fixedVars)

RecordedNext ==
    \/ \E t \in Thread, s \in Slot, r \in Ref :
          \/ SetSlot(t, s, r) /\ With(FixedSet(t, s, r) /\ UNCHANGED name)
          \/ Allocate(t, s, r) /\ With(FixedAllocate(t, s, r))
    \/ \E t \in Thread, n \in Ref, f \in Field :
          \/ \E s \in Slot : Load(t, s, n, f) /\ With(FixedLoad(t, s, n, f) /\ UNCHANGED name)
          \/ \E v \in Ref : Store(t, n, f, v) /\ With(FixedStore(t, n, f, v) /\ UNCHANGED name)
    \/ (BeginCopying /\ Unnoticed) \/ (EndRoots /\ Unnoticed) \/ (EndCycle /\ Unnoticed)
    \/ \E n \in Ref :
          \/ \E to \in Ref : CopyObject(n, to) /\ With(Names(n, to) /\ UNCHANGED <<fixedField, fixedStack>>)
          \/ \E f \in Field : (FixField(n, f) /\ Unnoticed) \/ (ApplyLog(n, f) /\ Unnoticed)
    \/ \E t \in Thread, s \in Slot, n, to \in Ref, f \in Field :
          LoadAndCopy(t, s, n, f, to) /\ With(FixedLoad(t, s, n, f) /\ Names(field[n][f], to))

LEMMA NoStepIsLeftOut == ~KeepsHistory /\ Next => RecordedNext OMITTED

Recorded == Typed /\ FixedTyped /\ Init /\ FixedInit /\ [][RecordedNext /\ Typed' /\ FixedTyped']_<<vars, fixedVars>>

-----------------------------------------------------------------------------
Tidy ==
    /\ Null \notin allocated /\ Globals \notin allocated /\ from \subseteq allocated
    /\ phase = "idle" => from = {} /\ unfixed = NoFields
    /\ \A n \in Ref, f \in Field :
          /\ field[n][f] # Null \/ f \in unfixed[n] => n \in Nodes /\ f \in Layout[n]
          /\ f \in log[n] => Replicating /\ copy[n] # Null /\ f \in Layout[n]

NothingDangles == OnStacks \subseteq allocated /\ \A n \in Ref, f \in Field : field[n][f] \in allocated \cup {Null}

CopiesAreApart ==
    \A b \in Ref : copy[b] # Null =>
        /\ b \in from /\ copy[b] \in allocated \ from /\ Layout[copy[b]] = Layout[b]
        /\ \A other \in Ref : copy[other] = copy[b] => other = b

FixedFieldsLeft ==
    \A n \in (IF Replicating THEN allocated ELSE Nodes) \ from, f \in Field : f \in unfixed[n] \/ field[n][f] \notin from

\* The program sees just one space.
InToSpace == (phase # "rooting" => OnStacks \cap from = {}) /\ \A r \in OnStacks : copy[r] = Null

InFromSpace ==
    /\ phase # "rooting" /\ \A n \in from \cup {Globals} : unfixed[n] = {}
    /\ phase = "copying" =>
          /\ OnStacks \subseteq from /\ \A n \in from \cup {Globals}, f \in Field : field[n][f] \in from \cup {Null}
          /\ \A n \in allocated \ from : \E b \in from : copy[b] = n

\* So at the flip, when nothing is logged or unfixed, each replica is the image of its original.
ReplicasAgree ==
    \A b \in from, f \in Field : copy[b] # Null /\ f \notin log[b] =>
        field[copy[b]][f] = IF f \in unfixed[copy[b]] THEN field[b][f] ELSE Current(field[b][f])

CopiesAreNamed == NamesStay /\ \A b \in Ref : copy[b] # Null => name[copy[b]] = name[b]
NamesAreApart  == Apart(Used)
Faithful       == Agree(stack, field, Used)

SemispacesInv ==
    Tidy /\ NothingDangles /\ CopiesAreApart /\ FixedFieldsLeft /\ InToSpace /\ CopiesAreNamed /\ NamesAreApart /\ Faithful

ReplicationInv ==
    /\ Tidy /\ NothingDangles /\ CopiesAreApart /\ FixedFieldsLeft /\ InFromSpace /\ ReplicasAgree
    /\ CopiesAreNamed /\ NamesAreApart /\ Faithful

THEOREM Semispaces  == ~Replicating /\ KeepsHistory /\ Recorded => [](SemispacesInv /\ NoLiveFreed /\ ContentsPreserved)
THEOREM Replication == Replicating /\ KeepsHistory /\ Recorded => [](ReplicationInv /\ NoLiveFreed /\ ContentsPreserved)
=============================================================================
