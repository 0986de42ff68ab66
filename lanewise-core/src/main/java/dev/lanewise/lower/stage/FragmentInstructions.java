package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.FragmentOperation.Place;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.lower.glsl.Glsl;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.lower.memory.Qualifiers;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.BoolType;
import java.util.ArrayList;
import java.util.List;

/** What only fragment shaders do: discard, ask whether they are helpers, and interpolate inputs anew. */
public final class FragmentInstructions {

    private FragmentInstructions() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpKill -> context.builder().effect(new FragmentOperation.Kill());
            case SpvOpTerminateInvocation, SpvOpDemoteToHelperInvocation ->
                context.builder().effect(Operation.Helper.DEMOTE);
            case SpvOpIsHelperInvocationEXT -> isHelper(context, in);
            case SpvOpLoad -> {
                return readsVolatileHelper(context, in) && isHelper(context, in);
            }
            case SpvOpExtInst -> {
                return interpolate(context, in);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private static boolean isHelper(Context context, SpirvInstruction in) {
        context.define(in, context.builder().value(Operation.Helper.IS_HELPER, Type.BOOL));
        return true;
    }

    /** Any other read of the built-in gives what the invocation started as. */
    private static boolean readsVolatileHelper(Context context, SpirvInstruction in) {
        if (!(context.resultType(in) instanceof BoolType)) {
            return false;
        }
        Pointer pointer = context.pointer(in.operand(0));
        boolean isVolatile = (pointer.qualifiers() & Qualifiers.VOLATILE) != 0
                || (in.operand(1, 0) & SpvMemoryAccessVolatileMask) != 0;
        for (StageVariable variable : isVolatile ? context.variables().stageVariables() : List.<StageVariable>of()) {
            for (Port port : variable.ports()) {
                if (port.slot().builtIn() == SpvBuiltInHelperInvocation
                        && pointer.base().equals(Constant.i32(port.memory()))
                        && pointer.bytes() == 4L * port.word()) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean interpolate(Context context, SpirvInstruction in) {
        Place place = switch (Glsl.of(context, in)) {
            case INTERPOLATE_AT_CENTROID -> Place.CENTROID;
            case INTERPOLATE_AT_SAMPLE -> Place.SAMPLE;
            case INTERPOLATE_AT_OFFSET -> Place.OFFSET;
            case null, default -> null;
        };
        if (place == null) {
            return false;
        }
        Pointer pointer = context.pointer(in.operand(2));
        if (pointer.storageClass() != SpvStorageClassInput) {
            throw context.invalid("interpolates something that is not an input");
        }
        List<Value> operands = new ArrayList<>(List.of(Constant.ZERO));
        if (place == Place.SAMPLE) {
            operands.add(context.word(in.operand(3)));
        } else if (place == Place.OFFSET) {
            Value[] offset = Floats.ofValue(context, in.operand(3)).open(in.operand(3));
            operands.add(single(context, offset[0]));
            operands.add(single(context, offset[1]));
        }
        pointer.noteBounds(context);
        Operation operation = new FragmentOperation.Interpolate(context.known(pointer.base()), place);
        Floats floats = Floats.of(context, context.resultType(in));
        Value[] results = new Value[context.resultCount(in)];
        for (int n = 0; n < results.length; n++) {
            operands.set(0, pointer.offset(context, 4, 4L * n));
            results[n] = floats.close(context.builder().value(operation, Type.F32, operands.toArray(new Value[0])));
        }
        context.define(in, results);
        return true;
    }

    private static Value single(Context context, Value value) {
        if (value.type() != Type.F32) {
            throw context.invalid("has an offset that is not made of 32-bit floats");
        }
        return value;
    }
}
