package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.memory.LoadsAndStores;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.subgroup.Ballots;
import java.util.List;

/** Fills an input variable from built-ins and attributes when the invocation starts. */
public final class Inputs {
    private Inputs() {}

    public static void fill(Context context, Pointer variable, List<Port> ports) {
        List<TypeLayout.Cell> cells = variable.layout().cells();
        Value[] values = new Value[cells.size()];
        int next = 0;
        for (int n = 0; n < values.length; n++) {
            Type held = cells.get(n).type();
            Port port = ports.get(next++);
            if (port.slot().isBuiltIn()) {
                context.variables().usesBuiltIn(port.slot().builtIn());
            }
            if (held.width() == 8) {
                Value low = word(context, port, Type.I32);
                Value bits = context.op(Op.LPACK, low, word(context, ports.get(next++), Type.I32));
                values[n] = held == Type.F64 ? context.op(Op.BITS_TO_D, bits) : bits;
            } else {
                values[n] = scalar(context, port, held);
            }
        }
        LoadsAndStores.store(context, variable, values, Coherence.PLAIN);
    }

    /** Floats of up to 32 bits arrive as {@code F32}; other numbers as words. */
    private static Value scalar(Context context, Port port, Type held) {
        int bits = port.scalar().bits();
        if (held != Type.I32) {
            return word(context, port, held);
        }
        return port.scalar().numeric() == Shape.Numeric.FLOAT
                ? Floats.of(context, bits).close(word(context, port, Type.F32))
                : new Ints(context, bits).wrap(word(context, port, Type.I32));
    }

    private static Value word(Context context, Port port, Type type) {
        Port.Slot slot = port.slot();
        return switch (slot.builtIn()) {
            case Port.Slot.NONE ->
                context.builder().value(new Input.Attribute(slot.location(), slot.component()), type);
            case SpvBuiltInSubgroupEqMask,
                    SpvBuiltInSubgroupGeMask,
                    SpvBuiltInSubgroupGtMask,
                    SpvBuiltInSubgroupLeMask,
                    SpvBuiltInSubgroupLtMask -> Ballots.mask(context, slot.builtIn(), slot.component());
            case SpvBuiltInWorkgroupSize ->
                Constant.i32(context.variables().workgroup().size().get(slot.component()));
            case SpvBuiltInDeviceIndex -> Constant.ZERO;
            default -> context.builder().value(new Input.BuiltIn(slot.builtIn(), slot.component()), type);
        };
    }
}
