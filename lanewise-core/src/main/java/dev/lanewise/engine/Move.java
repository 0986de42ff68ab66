package dev.lanewise.engine;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.List;

/**
 * Copies an argument of a jump or a loop to its parameter. A {@code masked} move keeps the lanes that are off, which
 * other jumps have written. It only occurs in plans, where it lets a kernel store a result straight into a parameter.
 */
public record Move(boolean masked) implements Operation.External {
    @Override
    public Effect effect() {
        return Effect.WRITES;
    }

    Code code(Value value, int from, int to) {
        Type type = value.type();
        Instruction instruction = new Instruction(this, List.of(value), List.of(new Temp(type)), Origin.NONE);
        return new Code(instruction, new int[] {from}, new int[] {to}, null, new Copy(type, from, to, masked));
    }

    private record Copy(Type type, int from, int to, boolean masked) implements Action {
        @Override
        public void run(Frame frame) {
            if (to < 0) {
                frame.scalars[~to] = frame.scalar(from);
                return;
            }
            Object target = frame.vectors[to];
            long[] active = frame.active;
            if (masked) {
                for (int word = 0; word < active.length; word++) {
                    if (active[word] != 0 && from < 0) {
                        Lanes.fillMasked(type, target, word, active[word], frame.scalar(from));
                    } else if (active[word] != 0) {
                        Lanes.copy(type, frame.vectors[from], target, word, active[word]);
                    }
                }
            } else if (from < 0) {
                Lanes.fill(type, target, frame.batch.lanes(), frame.scalar(from));
            } else {
                Lanes.copy(type, frame.vectors[from], target, frame.batch.lanes());
            }
        }
    }
}
