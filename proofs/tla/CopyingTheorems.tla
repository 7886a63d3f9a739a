-------------------------- MODULE CopyingTheorems ---------------------------
(***************************************************************************)
(* Neither way of copying frees a block that the program can reach, by     *)
(* fields or by forwarding pointers, whatever the size of the heap.        *)
(***************************************************************************)
EXTENDS CopyingProtocol

IsClosed(set) ==
    /\ OnStacks \cup {Globals} \subseteq set
    /\ \A n \in set : copy[n] \in set \cup {Null} /\ \A f \in Field : field[n][f] \in set \cup {Null}

Reachable == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set) => r \in set}
Nodes     == allocated \cup {Globals}

LEMMA ReachableIsLeast == IsClosed(Nodes) => Reachable \subseteq Nodes OMITTED

NoLiveFreed == Reachable \subseteq Nodes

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
InToSpace == phase # "rooting" => OnStacks \cap from = {}

InFromSpace ==
    /\ phase # "rooting" /\ \A n \in from \cup {Globals} : unfixed[n] = {}
    /\ phase = "copying" =>
          OnStacks \subseteq from /\ \A n \in from \cup {Globals}, f \in Field : field[n][f] \in from \cup {Null}

\* So at the flip, when nothing is logged or unfixed, each replica is the image of its original.
ReplicasAgree ==
    \A b \in from, f \in Field : copy[b] # Null /\ f \notin log[b] =>
        field[copy[b]][f] = IF f \in unfixed[copy[b]] THEN field[b][f] ELSE Current(field[b][f])

CopyingInv     == Tidy /\ NothingDangles /\ CopiesAreApart /\ FixedFieldsLeft
SemispacesInv  == CopyingInv /\ InToSpace
ReplicationInv == CopyingInv /\ InFromSpace /\ ReplicasAgree

THEOREM Semispaces  == ~Replicating /\ Spec => [](SemispacesInv /\ NoLiveFreed)
THEOREM Replication == Replicating /\ Spec => [](ReplicationInv /\ NoLiveFreed)
=============================================================================
