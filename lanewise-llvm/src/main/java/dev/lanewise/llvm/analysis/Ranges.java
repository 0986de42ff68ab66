package dev.lanewise.llvm.analysis;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds on integers, which spare accesses their checks. They hold in every lane, on or off, of a vector that a region
 * computes. A per-lane value from another region has none, as that region may have skipped the vector.
 */
public final class Ranges {
    /** Signed and inclusive. */
    public record Range(long low, long high) {
        static final Range ANY = new Range(Integer.MIN_VALUE, Integer.MAX_VALUE);

        static Range of(long low, long high) {
            return low >= Integer.MIN_VALUE && high <= Integer.MAX_VALUE ? new Range(low, high) : ANY;
        }

        public Range plus(Range other) {
            return of(low + other.low, high + other.high);
        }
    }

    private final Analysis analysis;
    private final Map<Value, Range> everywhere = new HashMap<>();
    private final Map<Value, Range> inRegion = new HashMap<>();

    public Ranges(Analysis analysis) {
        this.analysis = analysis;
    }

    public Range of(Value value) {
        if (value instanceof Constant constant) {
            return new Range(constant.asInt(), constant.asInt());
        }
        Range range = everywhere.getOrDefault(value, inRegion.get(value));
        int[] pattern = range == null ? analysis.patterns().of(value) : null;
        if (pattern != null) {
            long low = Integer.MAX_VALUE;
            long high = Integer.MIN_VALUE;
            for (int lane : pattern) {
                low = Math.min(low, lane);
                high = Math.max(high, lane);
            }
            range = new Range(low, high);
            everywhere.put(value, range);
        }
        return range == null ? Range.ANY : range;
    }

    public void leaveRegion() {
        inRegion.clear();
    }

    /** Notes an operation as its code is emitted. */
    public void define(Op op, Instruction instruction) {
        Temp result = instruction.result();
        if (result.type() == Type.I32 && instruction.operands().getLast().type() == Type.I32) {
            int count = instruction.operands().size();
            Range range =
                    apply(op, of(instruction.operand(Math.max(0, count - 2))), of(instruction.operand(count - 1)));
            (analysis.perLane(result) ? inRegion : everywhere).put(result, range);
        }
    }

    /** Notes a load that gives so many bytes, zero-extended. */
    public void defineNarrow(Temp result, int bytes) {
        (analysis.perLane(result) ? inRegion : everywhere).put(result, new Range(0, (1L << (8 * bytes)) - 1));
    }

    private static Range apply(Op op, Range a, Range b) {
        boolean positive = a.low() >= 0 && b.low() >= 0;
        boolean shift = b.low() == b.high() && b.low() > 0 && b.low() < 32;
        return switch (op) {
            case IADD -> a.plus(b);
            case ISUB -> Range.of(a.low() - b.high(), a.high() - b.low());
            case IMUL -> positive ? Range.of(a.low() * b.low(), a.high() * b.high()) : Range.ANY;
            case ISHL -> shift ? Range.of(a.low() << b.low(), a.high() << b.low()) : Range.ANY;
            case ISHR_U ->
                !shift
                        ? Range.ANY
                        : positive
                                ? new Range(a.low() >> b.low(), a.high() >> b.low())
                                : new Range(0, 0xFFFF_FFFFL >> b.low());
            case ISHR_S -> shift ? new Range(a.low() >> b.low(), a.high() >> b.low()) : Range.ANY;
            case IAND, IMIN_U ->
                a.low() < 0 && b.low() < 0
                        ? Range.ANY
                        : new Range(0, Math.min(a.low() < 0 ? b.high() : a.high(), b.low() < 0 ? a.high() : b.high()));
            case IOR, IXOR -> positive ? Range.of(0, 2 * Long.highestOneBit(a.high() | b.high() | 1) - 1) : Range.ANY;
            case IMIN_S -> new Range(Math.min(a.low(), b.low()), Math.min(a.high(), b.high()));
            case IMAX_S -> new Range(Math.max(a.low(), b.low()), Math.max(a.high(), b.high()));
            case IREM_U -> b.low() > 0 ? new Range(0, b.high() - 1) : Range.ANY;
            case IDIV_U -> positive && b.low() > 0 ? new Range(a.low() / b.high(), a.high() / b.low()) : Range.ANY;
            case ISELECT -> new Range(Math.min(a.low(), b.low()), Math.max(a.high(), b.high()));
            default -> Range.ANY;
        };
    }

    /**
     * Bounds the counter of a loop that starts with {@code if (!(counter < limit)) break}. The bound fails in the last
     * test, which is harmless where nothing up to there touches memory.
     */
    public void enter(Node.Loop loop) {
        for (Node node : loop.body()) {
            if (node instanceof Node.If exit && isOnlyJump(exit.then()) && !analysis.perLane(exit.condition())) {
                Instruction negation = Nodes.defined(exit.condition(), Op.BNOT);
                if (negation != null && negation.operand(0) instanceof Temp test && test.definition() != null) {
                    bound(loop, test.definition());
                }
            }
            if (!(node instanceof Instruction instruction && instruction.operation() instanceof Op)) {
                return;
            }
        }
    }

    private boolean isOnlyJump(List<Node> arm) {
        return arm.size() == 1 && arm.getFirst() instanceof Node.Jump;
    }

    private void bound(Node.Loop loop, Instruction test) {
        if (test.operation() != Op.ILT_S && test.operation() != Op.ILT_U) {
            return;
        }
        int n = loop.parameters().indexOf(test.operand(0));
        Instruction step = n < 0 ? null : Nodes.defined(loop.next().get(n), Op.IADD);
        if (step == null || !step.operand(0).equals(test.operand(0))) {
            return;
        }
        Range start = of(loop.initial().get(n));
        Range limit = of(test.operand(1));
        Range stride = of(step.operand(1));
        if (start.low() >= 0
                && limit.low() >= 0
                && stride.low() >= 0
                && limit.high() > start.low()
                && limit.high() + stride.high() <= Integer.MAX_VALUE) {
            everywhere.put(test.operand(0), new Range(start.low(), limit.high() - 1));
        }
    }
}
