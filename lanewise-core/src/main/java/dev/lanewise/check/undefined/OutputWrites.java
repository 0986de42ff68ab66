package dev.lanewise.check.undefined;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds which words of a shader's outputs it writes: on some path, and on every path that does not discard. */
final class OutputWrites {
    private final Program program;

    /** Where the words of each output start in the bit sets. */
    private final Map<Integer, Integer> starts = new HashMap<>();

    private final Map<Integer, Origin> firstStores = new HashMap<>();
    private final Map<Label, BitSet> atLabels = new HashMap<>();
    private final BitSet everything = new BitSet();
    private final BitSet always;

    OutputWrites(Program program) {
        this.program = program;
        int words = 0;
        for (int index = 0; index < program.memories().size(); index++) {
            if (program.memories().get(index).space() == Memory.Simple.OUTPUT) {
                starts.put(index, words);
                words += words(index);
            }
        }
        everything.set(0, words);
        always = copy(everything);
        if (words > 0) {
            always.and(visit(program.body(), new BitSet()));
        }
    }

    /** Returns the first store that may write a word of an output, or null if none can. */
    @Nullable
    Origin firstStore(int memory, int word) {
        Integer start = starts.get(memory);
        return start == null ? null : firstStores.get(start + word);
    }

    boolean isAlwaysWritten(int memory, int word) {
        Integer start = starts.get(memory);
        return start == null || always.get(start + word);
    }

    /** Returns whether only a run can tell if some word of a memory is written. */
    boolean dependsOnPath(int memory) {
        for (int word = 0; starts.containsKey(memory) && word < words(memory); word++) {
            if (firstStore(memory, word) != null && !isAlwaysWritten(memory, word)) {
                return true;
            }
        }
        return false;
    }

    private int words(int memory) {
        return (program.memories().get(memory).size() + 3) / 4;
    }

    /** Returns what is written at the body's end; everything, if no lane that matters gets there. */
    private BitSet visit(List<Node> body, BitSet before) {
        BitSet written = copy(before);
        for (Node node : body) {
            switch (node) {
                case Instruction instruction -> instruction(instruction, written);
                case Node.If branch -> {
                    BitSet then = visit(branch.then(), written);
                    written = visit(branch.otherwise(), written);
                    written.and(then);
                }
                case Node.Block block -> {
                    written = visit(block.body(), written);
                    written.and(atLabels.getOrDefault(block.label(), everything));
                }
                case Node.Loop loop -> visit(loop.body(), written);
                case Node.Jump jump ->
                    atLabels.computeIfAbsent(jump.target(), _ -> copy(everything))
                            .and(written);
                case Node.Exit _ -> always.and(written);
            }
        }
        return Nodes.continues(body) ? written : copy(everything);
    }

    private void instruction(Instruction in, BitSet written) {
        if (in.operation() == Operation.Helper.DEMOTE) {
            written.or(everything);
        } else if (in.operation() instanceof Operation.Store store
                && in.operand(0) instanceof Constant handle
                && starts.containsKey(handle.asInt())) {
            int start = starts.getOrDefault(handle.asInt(), 0);
            int words = words(handle.asInt());
            long first = in.operand(1) instanceof Constant index ? index.bits() : 0;
            long end = in.operand(1) instanceof Constant ? first + Math.ceilDiv(store.width(), 4) : words;
            for (int word = Math.clamp(first, 0, words); word < Math.min(end, words); word++) {
                firstStores.putIfAbsent(start + word, in.origin());
                written.set(start + word, written.get(start + word) || in.operand(1) instanceof Constant);
            }
        }
    }

    private static BitSet copy(BitSet bits) {
        return (BitSet) bits.clone();
    }
}
