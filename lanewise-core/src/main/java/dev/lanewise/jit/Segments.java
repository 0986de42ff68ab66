package dev.lanewise.jit;

import dev.lanewise.engine.Address;
import dev.lanewise.engine.Code;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Move;
import dev.lanewise.engine.Pattern;
import dev.lanewise.engine.Region;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the stretches of a region that can each be one kernel. The rest stays with the interpreter. */
final class Segments {
    /** The most vector operations in a kernel. HotSpot's time for one grows faster than that, and past a few hundred it boxes every vector. */
    private static final int MOST_WEIGHT = 96;

    /** The positions in a region of one kernel's instructions. */
    record Segment(int from, int to) {}

    /** What a frame showed of an access: its pattern if it has one, and whether its memory was a buffer. */
    record Seen(@Nullable Pattern pattern, boolean buffer) {}

    /** How a kernel carries out an access. */
    record Compiled(Form form, boolean buffer) {}

    private Segments() {}

    /** Looks at the per-lane accesses whose lanes all name one memory. A handle may be stale; kernels check each call. */
    static Map<Instruction, Seen> observe(Region region, Frame frame) {
        Map<Instruction, Seen> seen = new HashMap<>();
        for (Code code : region.codes()) {
            Address address = code.address();
            if (address != null && address.handle() < 0 && (code.results().length == 0 || code.results()[0] >= 0)) {
                View view = address.view(frame);
                seen.put(code.instruction(), new Seen(address.pattern(frame, view), view.owner() == View.Owner.DEVICE));
            }
        }
        return seen;
    }

    /** Returns the form of each access that a kernel can carry out. */
    static Map<Instruction, Compiled> forms(Map<Instruction, Seen> seen) {
        Map<Instruction, Compiled> forms = new HashMap<>();
        seen.forEach((access, how) -> {
            Form form = how.pattern() != null ? Footprint.of(how.pattern()).form : new Form.Computed(how.buffer());
            Operation operation = access.operation();
            if (operation instanceof Operation.Load
                    || (operation instanceof Operation.Store store
                            && store.width() == 4
                            && isStorable(form, how.buffer()))) {
                forms.put(access, new Compiled(form, how.buffer()));
            }
        });
        return forms;
    }

    private static boolean isStorable(Form form, boolean buffer) {
        return (VectorModule.MASKED_STORES || !buffer)
                && form instanceof Form.Windows windows
                && windows.windows().stream().allMatch(Form.Window::isOneToOne);
    }

    static List<Segment> of(Region region, Map<Instruction, Compiled> forms) {
        List<Code> codes = region.codes();
        List<Segment> segments = new ArrayList<>();
        for (int from = 0, to; from < codes.size(); from = to) {
            boolean compiled = weight(codes.get(from), forms) > 0;
            int total = 0;
            for (to = from; to < codes.size() && (weight(codes.get(to), forms) > 0) == compiled; to++) {
                total += weight(codes.get(to), forms);
            }
            if (compiled) {
                // Equal parts, so that no kernel is left with a few operations and many arguments.
                cut(codes.subList(0, to), from, forms, Math.ceilDiv(total, Math.ceilDiv(total, MOST_WEIGHT)), segments);
            }
        }
        return segments;
    }

    private static void cut(
            List<Code> codes, int start, Map<Instruction, Compiled> forms, int most, List<Segment> segments) {
        for (int from = start, to; from < codes.size(); from = to) {
            int total = 0;
            for (to = from; to < codes.size() && total < most && !conflicts(codes, from, to); to++) {
                total += weight(codes.get(to), forms);
            }
            segments.add(new Segment(from, to));
        }
    }

    /**
     * Returns whether an access may meet another lane's earlier one. A kernel takes a vector through all of its
     * instructions before the next, so such a pair would change order.
     */
    private static boolean conflicts(List<Code> codes, int from, int at) {
        Code code = codes.get(at);
        Address address = code.address();
        for (int n = from; address != null && n < at; n++) {
            Address earlier = codes.get(n).address();
            if (earlier != null
                    && (code.results().length == 0 || codes.get(n).results().length == 0)
                    && !isOwn(code, codes.get(n))) {
                Value a = code.instruction().operand(0);
                Value b = codes.get(n).instruction().operand(0);
                if (a.equals(b) || a instanceof Temp || b instanceof Temp) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether each lane of two accesses to one memory keeps to words that are its own. */
    private static boolean isOwn(Code a, Code b) {
        Address first = Objects.requireNonNull(a.address());
        Address second = Objects.requireNonNull(b.address());
        return first.perInvocation() || (first.pattern() >= 0 && first.equals(second));
    }

    /** Returns about how many vector operations an instruction takes, or 0 if a kernel cannot do it. */
    private static int weight(Code code, Map<Instruction, Compiled> forms) {
        if (code.instruction().operation() instanceof Op op) {
            return code.results()[0] >= 0 ? Expansion.weight(op) : 0;
        }
        if (code.instruction().operation() instanceof Move move) {
            return code.results()[0] >= 0 && code.instruction().result().type().width() == 4
                    ? (move.masked() ? 3 : 1)
                    : 0;
        }
        Compiled access = forms.get(code.instruction());
        return switch (access == null ? null : access.form()) {
            case null -> 0;
            case Form.Broadcast _ -> 1;
            case Form.Gather _ -> 3;
            case Form.Computed _ -> 12;
            case Form.Windows windows ->
                windows.windows().getFirst().positions().isEmpty() ? 2 * windows.words() - 1 : 4 * windows.words();
        };
    }
}
