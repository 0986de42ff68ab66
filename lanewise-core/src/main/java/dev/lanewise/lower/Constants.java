package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Evaluates a module's constants, in order, with their specializations. */
final class Constants {
    /** Larger null constants wait for a use, since most only ask for a variable to be zeroed. */
    private static final int MAX_EAGER_SCALARS = 64;

    private final Context context;
    private final Specialization specialization;
    private final Set<String> matched = new HashSet<>();
    private final List<SpecConstant> specialized = new ArrayList<>();

    Constants(Context context, Specialization specialization) {
        this.context = context;
        this.specialization = specialization;
    }

    /** Defines every global id, and returns the specialization constants. */
    List<SpecConstant> defineAll() {
        for (SpirvInstruction in : context.module().globals()) {
            context.at(in);
            define(in);
        }
        for (String key : specialization.texts().keySet()) {
            if (!matched.contains(key)) {
                throw wrong("the shader has no specialization constant `" + key + "`; it has " + available());
            }
        }
        return List.copyOf(specialized);
    }

    private void define(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpConstantTrue, SpvOpSpecConstantTrue -> scalar(in, 1);
            case SpvOpConstantFalse, SpvOpSpecConstantFalse -> scalar(in, 0);
            case SpvOpConstant, SpvOpSpecConstant ->
                scalar(in, Integer.toUnsignedLong(in.operand(0)) | ((long) in.operand(1, 0) << 32));
            case SpvOpConstantComposite, SpvOpSpecConstantComposite -> Composites.construct(context, in);
            case SpvOpConstantCompositeReplicateEXT, SpvOpSpecConstantCompositeReplicateEXT ->
                Composites.replicate(context, in);
            case SpvOpSpecConstantOp -> operation(in.embedded());
            case SpvOpVariable, SpvOpUntypedVariableKHR, SpvOpUndef ->
                context.variables().defer(in);
            case SpvOpConstantNull -> {
                if (context.layouts().of(in.typeId()).scalars() > MAX_EAGER_SCALARS) {
                    context.variables().defer(in);
                } else {
                    context.define(in, filled(context, in));
                }
            }
            case SpvOpExtInst, SpvOpExtInstWithForwardRefsKHR -> {}
            default -> throw context.unsupported(Names.OPCODE.of(in.opcode()) + " outside a function");
        }
    }

    /** Returns the value of an {@code OpConstantNull} or an {@code OpUndef}. */
    static Value[] filled(Context context, SpirvInstruction in) {
        TypeLayout layout = context.layouts().of(in.typeId());
        Value[] values = new Value[layout.cells().size()];
        for (int n = 0; n < values.length; n++) {
            Type type = layout.cells().get(n).type();
            values[n] = in.opcode() == SpvOpUndef ? context.undefined(type, "an OpUndef") : new Constant(type, 0);
        }
        nullHandles(layout, values, 0);
        return values;
    }

    /** A handle of zero would name the first memory, so pointers get the one that names nothing. */
    private static void nullHandles(TypeLayout layout, Value[] values, int first) {
        if (layout.type() instanceof PointerType && layout.scalars() == 2) {
            values[first] = Constant.i32(Memory.NULL);
        } else if (layout.scalars() > 1) {
            for (TypeLayout.Member member : layout.members()) {
                nullHandles(member.layout(), values, first + (int) member.first());
            }
            for (int n = 0; n < layout.length(); n++) {
                nullHandles(
                        layout.element(),
                        values,
                        first + n * (int) layout.element().scalars());
            }
        }
    }

    /** Operations on constants fold as they are built, so the families evaluate them. */
    private void operation(SpirvInstruction in) {
        boolean folds = Composites.lower(context, in)
                || IntegerArithmetic.lower(context, in)
                || Comparisons.lower(context, in)
                || Conversions.lower(context, in)
                || FloatArithmetic.lower(context, in);
        if (!folds) {
            throw context.unsupported("OpSpecConstantOp with " + Names.OPCODE.of(in.opcode()));
        }
    }

    private void scalar(SpirvInstruction in, long written) {
        TypeLayout layout = context.layouts().of(in.typeId());
        if (!(layout.shape() instanceof Shape.Scalar type)) {
            throw context.invalid("does not have a scalar type");
        }
        int opcode = in.opcode();
        Decoration specId =
                opcode == SpvOpSpecConstant || opcode == SpvOpSpecConstantTrue || opcode == SpvOpSpecConstantFalse
                        ? context.module().decoration(in.resultId(), SpvDecorationSpecId)
                        : null;
        String name = specId == null ? "" : context.module().name(in.resultId());
        long bits =
                (specId == null ? written : specialize(specId.value(), name, type, written)) & Ints.mask(type.bits());
        if (specId != null) {
            specialized.add(new SpecConstant(specId.value(), name, type, bits));
        }
        context.define(in, new Constant(layout.cells().getFirst().type(), bits));
    }

    private long specialize(int id, String name, Shape.Scalar type, long written) {
        long bits = specialization.bits().getOrDefault(id, written);
        for (Map.Entry<String, String> entry : specialization.texts().entrySet()) {
            String key = entry.getKey();
            if (key.equals(Integer.toUnsignedString(id)) || hasName(id, name, key)) {
                matched.add(key);
                try {
                    bits = ScalarText.parse(type, entry.getValue());
                } catch (NumberFormatException e) {
                    throw wrong("specialization constant `" + key + "` takes " + ScalarText.describe(type) + ", not `"
                            + entry.getValue() + "`");
                }
            }
        }
        return bits;
    }

    /** Constants may share an id, as a named one does with a workgroup size; a name then sets them all. */
    private boolean hasName(int id, String name, String key) {
        if (!name.isEmpty()) {
            return name.equals(key);
        }
        SpirvModule module = context.module();
        context.spend(module.globals().size());
        for (SpirvInstruction other : module.globals()) {
            Decoration specId = module.decoration(other.resultId(), SpvDecorationSpecId);
            if (specId != null
                    && specId.value() == id
                    && !key.isEmpty()
                    && module.name(other.resultId()).equals(key)) {
                return true;
            }
        }
        return false;
    }

    private String available() {
        List<String> names = new ArrayList<>();
        for (SpecConstant constant : specialized) {
            names.add(
                    constant.name().isEmpty()
                            ? Integer.toString(constant.id())
                            : constant.id() + " (" + constant.name() + ")");
        }
        return names.isEmpty() ? "none" : String.join(", ", names);
    }

    private LanewiseException wrong(String message) {
        return LanewiseException.input(Location.of(context.module().file()), message);
    }
}
