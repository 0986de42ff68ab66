package dev.lanewise.engine;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import java.util.List;

/** The actions for pure operations. The common ones have a loop of their own; the rest go lane by lane through {@link Op#apply}. */
final class Arithmetic {
    private Arithmetic() {}

    static Action action(Op op, int[] operands, int result) {
        int last = operands.length - 1;
        int a = operands[0];
        int b = operands[Math.min(1, last)];
        int c = operands[last];
        if (result < 0) {
            return new Scalar(op, ~a, ~b, ~c, ~result);
        }
        List<Type> types = op.operands();
        Operands in = new Operands(a, b, c, types.get(0), types.get(Math.min(1, last)), types.get(last));
        if (op.isSelect()) {
            return new Select(in, result);
        }
        if (in.aType() == Type.BOOL) {
            return new Logic(op, in, result);
        }
        if (b < 0 && (op == Op.ISHL || op == Op.ISHR_S || op == Op.ISHR_U)) {
            return new Looped(Loops.shiftByUniform(op), in, result, true);
        }
        Loops.Comparison<Object> comparison = Loops.comparison(op);
        if (comparison != null) {
            return new Compare(comparison, in, result);
        }
        Loops.Loop<Object, Object> loop = Loops.loop(op);
        return loop != null ? new Looped(loop, in, result, Loops.isWide(op)) : new LaneByLane(op, in, result);
    }

    /** Three registers; an operation with fewer operands repeats its last. */
    private record Operands(int a, int b, int c, Type aType, Type bType, Type cType) {
        Object first(Frame frame) {
            return frame.lanes(a, aType, 0);
        }

        Object second(Frame frame) {
            return frame.lanes(b, bType, b == a ? 0 : 1);
        }

        Object third(Frame frame) {
            return frame.lanes(c, cType, c == a ? 0 : c == b ? 1 : 2);
        }
    }

    private record Scalar(Op op, int a, int b, int c, int result) implements Action {
        @Override
        public void run(Frame frame) {
            long[] scalars = frame.scalars;
            long x = scalars[a];
            long y = scalars[b];
            scalars[result] = op == Op.IADD ? (int) (x + y) : op.apply(x, y, scalars[c]);
        }
    }

    /** A {@code wide} loop takes many lanes at a time, so running through idle ones is cheaper than starting again. */
    private record Looped(Loops.Loop<Object, Object> loop, Operands in, int result, boolean wide) implements Action {
        @Override
        public void run(Frame frame) {
            Object a = in.first(frame);
            Object b = in.second(frame);
            Object c = in.third(frame);
            int[] spans = frame.spans();
            int end = frame.spanEnd();
            if (wide) {
                loop.run(frame.vectors[result], a, b, c, spans[0], spans[end - 1]);
                return;
            }
            for (int n = 0; n < end; n += 2) {
                loop.run(frame.vectors[result], a, b, c, spans[n], spans[n + 1]);
            }
        }
    }

    private record Compare(Loops.Comparison<Object> comparison, Operands in, int result) implements Action {
        @Override
        public void run(Frame frame) {
            Object a = in.first(frame);
            Object b = in.second(frame);
            long[] active = frame.active;
            long[] d = (long[]) frame.vectors[result];
            for (int word = 0; word < active.length; word++) {
                long bits = active[word];
                if (bits != 0) {
                    int first = word << 6;
                    d[word] = comparison.run(
                            a,
                            b,
                            first + Long.numberOfTrailingZeros(bits),
                            first + 64 - Long.numberOfLeadingZeros(bits));
                }
            }
        }
    }

    private record Logic(Op op, Operands in, int result) implements Action {
        @Override
        public void run(Frame frame) {
            long[] a = (long[]) in.first(frame);
            long[] b = (long[]) in.second(frame);
            long[] d = (long[]) frame.vectors[result];
            for (int word = 0; word < d.length; word++) {
                d[word] = op == Op.BNOT ? ~a[word] : op.apply(a[word], b[word], 0);
            }
        }
    }

    /** Copies whichever side most lanes take, then mends the others. */
    private record Select(Operands in, int result) implements Action {
        @Override
        public void run(Frame frame) {
            long[] condition = (long[]) in.first(frame);
            Object then = in.second(frame);
            Object otherwise = in.third(frame);
            Object d = frame.vectors[result];
            long[] active = frame.active;
            for (int word = 0; word < active.length; word++) {
                long taken = condition[word] & active[word];
                long untaken = ~condition[word] & active[word];
                if (active[word] != 0) {
                    boolean mostTaken = Long.bitCount(taken) > Long.bitCount(untaken);
                    Lanes.copy(in.bType(), mostTaken ? then : otherwise, d, word, -1L);
                    Lanes.copy(in.bType(), mostTaken ? otherwise : then, d, word, mostTaken ? untaken : taken);
                }
            }
        }
    }

    private record LaneByLane(Op op, Operands in, int result) implements Action {
        @Override
        public void run(Frame frame) {
            Object a = in.first(frame);
            Object b = in.second(frame);
            Object c = in.third(frame);
            Object d = frame.vectors[result];
            for (int lane = Masks.next(frame.active, 0); lane >= 0; lane = Masks.next(frame.active, lane + 1)) {
                long bits = op.apply(
                        Lanes.get(in.aType(), a, lane), Lanes.get(in.bType(), b, lane), Lanes.get(in.cType(), c, lane));
                Lanes.set(op.result(), d, lane, bits);
            }
        }
    }
}
