package dev.lanewise.lower.control;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.IntType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the blocks where paths meet although no header names them, as when both arms of a selection run into shared
 * code before its merge block. That is valid, though no compiler's first choice. Each gets a construct of its own, which
 * starts at the block that immediately dominates it.
 */
final class Joins {
    private final Context context;
    private final Map<Integer, SpirvFunction.Block> blocks;
    private final Map<Integer, List<Integer>> byDominator = new HashMap<>();

    Joins(Context context, SpirvFunction function, Map<Integer, SpirvFunction.Block> blocks) {
        this.context = context;
        this.blocks = blocks;
        Set<Integer> joins = unnamedJoins(function);
        if (!joins.isEmpty()) {
            place(joins, reversePostorder(function.blocks().getFirst().id()));
        }
    }

    /** Returns the joins that a block immediately dominates, earlier ones first. */
    List<Integer> after(SpirvFunction.Block block) {
        return byDominator.getOrDefault(block.id(), List.of());
    }

    private Set<Integer> unnamedJoins(SpirvFunction function) {
        Set<Integer> entered = new HashSet<>();
        Set<Integer> joins = new HashSet<>();
        Set<Integer> named = new HashSet<>();
        Set<Integer> loops = new HashSet<>();
        for (SpirvFunction.Block block : function.blocks()) {
            SpirvInstruction merge = block.merge();
            if (merge != null) {
                for (int id : declared(merge)) {
                    if (id != block.id()) {
                        named.add(id);
                    }
                }
                if (merge.opcode() == SpvOpLoopMerge) {
                    loops.add(block.id());
                }
            }
        }
        for (SpirvFunction.Block block : function.blocks()) {
            for (int target : targets(block.terminator())) {
                if (block.terminator().opcode() == SpvOpSwitch) {
                    named.add(target);
                } else if (!loops.remove(target) && !entered.add(target)) {
                    // One of the edges to a loop's header is its back edge, and is not counted.
                    joins.add(target);
                }
            }
        }
        joins.removeAll(named);
        return joins;
    }

    /** In reverse postorder every edge but a back edge leads forwards, so one pass finds the dominators. */
    private void place(Set<Integer> joins, List<Integer> order) {
        Map<Integer, Integer> ranks = new HashMap<>();
        for (int id : order) {
            ranks.put(id, ranks.size());
        }
        int[] dominators = new int[order.size()];
        Arrays.fill(dominators, -1);
        for (int rank = 0; rank < order.size(); rank++) {
            if (rank > 0 && joins.contains(order.get(rank))) {
                byDominator
                        .computeIfAbsent(order.get(dominators[rank]), _ -> new ArrayList<>())
                        .add(order.get(rank));
            }
            for (int successor : successors(order.get(rank))) {
                int later = ranks.getOrDefault(successor, 0);
                if (later > rank) {
                    dominators[later] = dominators[later] < 0 ? rank : common(dominators, rank, dominators[later]);
                }
            }
        }
    }

    private int common(int[] dominators, int one, int other) {
        int a = one;
        int b = other;
        while (a != b) {
            context.spend(1);
            int earlier = Math.min(a, b);
            a = dominators[Math.max(a, b)];
            b = earlier;
        }
        return a;
    }

    private List<Integer> reversePostorder(int entry) {
        List<Integer> finished = new ArrayList<>();
        Set<Integer> seen = new HashSet<>();
        // A negative entry finishes the block whose successors were pushed after it.
        List<Integer> stack = new ArrayList<>(List.of(entry));
        while (!stack.isEmpty()) {
            int id = stack.removeLast();
            if (id < 0) {
                finished.add(-id);
            } else if (seen.add(id)) {
                stack.add(-id);
                stack.addAll(successors(id));
            }
        }
        return finished.reversed();
    }

    /** Merge blocks and continue targets count as successors, as in SPIR-V's structural dominance. */
    private List<Integer> successors(int id) {
        SpirvFunction.Block block = Objects.requireNonNull(blocks.get(id));
        List<Integer> successors = new ArrayList<>(targets(block.terminator()));
        SpirvInstruction merge = block.merge();
        if (merge != null) {
            successors.addAll(declared(merge));
        }
        successors.retainAll(blocks.keySet());
        return successors;
    }

    private static List<Integer> declared(SpirvInstruction merge) {
        return merge.opcode() == SpvOpLoopMerge
                ? List.of(merge.operand(0), merge.operand(1))
                : List.of(merge.operand(0));
    }

    private List<Integer> targets(SpirvInstruction branch) {
        context.spend(branch.count());
        return switch (branch.opcode()) {
            case SpvOpBranch -> List.of(branch.operand(0));
            case SpvOpBranchConditional ->
                branch.operand(1) == branch.operand(2)
                        ? List.of(branch.operand(1))
                        : List.of(branch.operand(1), branch.operand(2));
            case SpvOpSwitch -> {
                int step =
                        context.module().typeOf(branch.operand(0)) instanceof IntType type && type.bits() == 64 ? 3 : 2;
                List<Integer> targets = new ArrayList<>();
                for (int n = 1; n < branch.count(); n += step) {
                    targets.add(branch.operand(n));
                }
                yield targets;
            }
            default -> List.of();
        };
    }
}
