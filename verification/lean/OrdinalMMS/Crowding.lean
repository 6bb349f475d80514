import OrdinalMMS.Sums
/-! Large goods crowd one another out of bundles that are worth at most c. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {m d : Nat} {v : Nat → R} {T c : R}

/-- The values fall from best to worst. -/
def Ordered (m : Nat) (v : Nat → R) : Prop := ∀ g later, g ≤ later → later < m → v later ≤ v g

/-- The goods fit into d bundles that are worth at most c each. -/
def Fits (m : Nat) (v : Nat → R) (d : Nat) (c : R) : Prop :=
  ∃ p : Nat → Nat, (∀ g < m, p g < d) ∧ ∀ j < d, worth m v (p · = j) ≤ c

/-- Let good `small` be above c/3, and too much for one bundle with good `large`. A bundle has two
seats. The goods up to `large` take both, and the others up to `small` take one. -/
theorem large_goods_need_bundles (pos : ∀ g, 0 ≤ v g) (ordered : Ordered m v) (fits : Fits m v d c)
    {large small : Nat} (le : large ≤ small) (lt : small < m)
    (third : c < 3 * v small) (clash : c < v large + v small) :
    (large + 1) + (small + 1) ≤ 2 * d := by
  let seats (g : Nat) : R := if g ≤ large then 2 else if g ≤ small then 1 else 0
  -- A set that takes more than two seats is worth more than c.
  have taken (B : Nat → Prop) (k : Nat) (hk : k ≤ m) :
      (worth k seats B = 0 ∧ 0 ≤ worth k v B) ∨ (worth k seats B = 1 ∧ v small ≤ worth k v B) ∨
      (worth k seats B = 2 ∧ c < worth k v B + v small) ∨ c < worth k v B := by
    induction k with
    | zero => simp only [worth_zero]; grind
    | succ k ih =>
      have ih := ih (by omega)
      have := pos k
      have := ordered k small
      have := ordered k large
      have : seats k = if k ≤ large then 2 else if k ≤ small then 1 else 0 := rfl
      simp only [worth_succ]
      rcases ih with ih | ih | ih | ih <;> split <;> grind (splits := 20)
  -- So there are at most 2d seats taken.
  obtain ⟨p, labels, light⟩ := fits
  have atMost : total m seats ≤ (d : R) * 2 := total_le_of_bundles labels fun j hj => by
    have := taken (p · = j) m (Nat.le_refl m)
    have := light j hj
    grind
  -- And this is how many are needed.
  have needed (k : Nat) : total k seats = ((min k (large + 1) + min k (small + 1) : Nat) : R) := by
    induction k with
    | zero => simp [total, Semiring.natCast_zero]
    | succ k ih =>
      have : min (k + 1) (large + 1) + min (k + 1) (small + 1) = min k (large + 1)
          + min k (small + 1) + if k ≤ large then 2 else if k ≤ small then 1 else 0 := by grind
      rw [total, ih, this, Semiring.natCast_add _ (ite ..)]
      simp only [seats]
      repeat' split
      all_goals grind
  rw [needed, show min m (large + 1) + min m (small + 1) = large + 1 + (small + 1) by omega] at atMost
  exact OrderedRing.le_of_natCast_le_natCast (R := R) _ _ (by grind)

end OrdinalMMS
