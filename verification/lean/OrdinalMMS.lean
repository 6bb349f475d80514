import OrdinalMMS.Filling
import OrdinalMMS.Ordering
import OrdinalMMS.Trimming
/-! The proofs of the claims in `OrdinalMMS/Statement.lean`. The lemmas follow docs/snake.md, in the
order `Sums`, `Columns`, `Weights`, `Crowding`, `Cores`, `Charges`, `Filling`, `Ordering` and
`Trimming`. -/
namespace OrdinalMMS
open Lean.Grind Std
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
  [DecidableLE R]

/-- Any d = ℓn + h will do, where (n − 1)/3 ≤ h ≤ n/2. -/
theorem fair_allocation {n ℓ m h : Nat} (v : Fin n → Fin m → R) (hn : 1 ≤ n) (hℓ : 1 ≤ ℓ)
    (pos : ∀ i g, 0 ≤ v i g) (many : n ≤ 3 * h + 1) (few : 2 * h ≤ n) :
    HasFairAllocation ℓ (ℓ * n + h) v := by
  let M := m + 2 * (ℓ * n)
  have real : m ≤ M := Nat.le_add_right ..
  have enough : ℓ ≤ ℓ * n + h := Nat.le_add_right_of_le (Nat.le_mul_of_pos_right ℓ hn)
  -- Pad and trim each agent's values, and order them.
  obtain ⟨u, trims⟩ := Classical.axiomOfChoice fun i => exists_trimmed real hℓ enough (v i) (pos i)
  obtain ⟨c, trimmed⟩ := Classical.axiomOfChoice trims
  let r i := Classical.choice (exists_ranking M (u i))
  -- Weigh the ordered goods, and fill a bag for everyone.
  let w i := Classical.choice <| exists_weighing hn hℓ many few (Nat.le_add_left ..)
    (r i).ordered ((r i).trimmed (trimmed i).2)
  obtain ⟨holder, served⟩ := serve_all hn _ _ (fun i _ => (trimmed i).2.pos _) w
  -- The picking sequence, and the values before trimming, only add to what she has.
  obtain ⟨owner, picked⟩ := picking u (fun i => (trimmed i).2.pos) r holder
  refine ⟨fun g => owner g, fun i => ?_⟩
  rw [bundleValue_eq_worth real (B := (owner · = i)) _ _ _ fun _ => Iff.rfl]
  exact le_trans (served i) (le_trans (picked i) (worth_le (trimmed i).1))

theorem snake_theorem : SnakeTheorem R :=
  fun _ _ _ v hn hℓ pos => fair_allocation v hn hℓ pos (by omega) (by omega)

theorem theorem_1 : Theorem1 R := by
  intro n ℓ m v hn hℓ pos
  rw [show (2 * ℓ + 1) * n / 2 = ℓ * n + n / 2 by rw [Nat.succ_mul, Nat.mul_assoc]; omega]
  exact fair_allocation v hn hℓ pos (by omega) (by omega)

theorem share_maximal : ShareIsMaximal R :=
  fun _ _ _ => share_is_maximal

theorem conclusion_can_fail : ConclusionCanFail := by
  intro ⟨allocation, fair⟩
  -- Each agent secures 2, with each good in a bundle of its own.
  have secured : worstBundles 2 (fun _ : Fin 3 => (1 : Rat)) (id : Partition 3 3) = 2 := by
    rw [worstBundles, List.mergeSort_of_pairwise (by decide +kernel)]
    decide +kernel
  have needs (i) := le_trans (secured ▸ share_is_maximal _ _) (fair i)
  -- But no allocation gives two goods to each.
  have none : ∀ p ∈ partitions 3 2, ¬ ∀ i, 2 ≤ bundleValue (fun _ : Fin 3 => (1 : Rat)) p i := by
    decide +kernel
  exact none allocation (mem_partitions _) needs

-- The build fails unless each proof rests on Lean's three standard axioms alone.

/-- info: 'OrdinalMMS.snake_theorem' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms snake_theorem

/-- info: 'OrdinalMMS.theorem_1' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms theorem_1

/-- info: 'OrdinalMMS.share_maximal' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms share_maximal

/--
info: 'OrdinalMMS.conclusion_can_fail' depends on axioms: [propext, Classical.choice, Quot.sound]
-/
#guard_msgs in #print axioms conclusion_can_fail

end OrdinalMMS
