package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.spirv.SpirvType.*;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.BoolType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.FloatType;
import dev.lanewise.spirv.SpirvType.ImageType;
import dev.lanewise.spirv.SpirvType.IntType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.OtherType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.SampledImageType;
import dev.lanewise.spirv.SpirvType.SamplerType;
import dev.lanewise.spirv.SpirvType.StructType;
import dev.lanewise.spirv.SpirvType.VectorType;
import dev.lanewise.spirv.SpirvType.VoidType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds types in the order of their declarations, so that none contains itself. */
final class TypeTable {
    private record Entry(SpirvType type, int depth) {}

    private final Map<Integer, Entry> entries = new HashMap<>();
    private int depth;

    @Nullable
    SpirvType get(int id) {
        Entry entry = entries.get(id);
        return entry == null ? null : entry.type;
    }

    void add(SpirvInstruction in) {
        depth = 0;
        SpirvType type = parse(in);
        if (depth > SpirvType.MAX_DEPTH) {
            throw in.pastLimit("nests types deeper than the limit of " + SpirvType.MAX_DEPTH);
        }
        entries.put(in.resultId(), new Entry(type, depth));
    }

    private SpirvType parse(SpirvInstruction in) {
        int id = in.resultId();
        return switch (in.opcode()) {
            case SpvOpTypeVoid -> new VoidType(id);
            case SpvOpTypeBool -> new BoolType(id);
            case SpvOpTypeInt -> new IntType(id, in.operand(0), in.operand(1) != 0);
            case SpvOpTypeFloat -> new FloatType(id, in.operand(0), in.operand(1, FloatType.IEEE));
            case SpvOpTypeVector -> new VectorType(id, part(in, 0), in.operand(1));
            case SpvOpTypeVectorIdEXT -> new VectorType(id, part(in, 0), 0);
            case SpvOpTypeMatrix -> {
                if (!(part(in, 0) instanceof VectorType column)) {
                    throw in.invalid("has columns that are not vectors");
                }
                yield new MatrixType(id, column, in.operand(1));
            }
            case SpvOpTypeArray -> {
                if (in.operand(1) == 0) {
                    throw in.invalid("has no length");
                }
                yield new ArrayType(id, part(in, 0), in.operand(1));
            }
            case SpvOpTypeCooperativeMatrixKHR ->
                new CooperativeMatrixType(id, part(in, 0), in.operand(1), in.operand(2), in.operand(3), in.operand(4));
            case SpvOpTypeRuntimeArray -> new ArrayType(id, part(in, 0), 0);
            case SpvOpTypeStruct -> {
                List<SpirvType> members = new ArrayList<>();
                for (int n = 0; n < in.count(); n++) {
                    members.add(part(in, n));
                }
                yield new StructType(id, List.copyOf(members));
            }
            case SpvOpTypePointer -> new PointerType(id, in.operand(0), in.operand(1));
            case SpvOpTypeUntypedPointerKHR -> new PointerType(id, in.operand(0), 0);
            case SpvOpTypeImage ->
                new ImageType(
                        id,
                        part(in, 0),
                        in.operand(1),
                        in.operand(2),
                        in.operand(3) != 0,
                        in.operand(4) != 0,
                        in.operand(5),
                        in.operand(6));
            case SpvOpTypeSampler -> new SamplerType(id);
            case SpvOpTypeSampledImage -> {
                if (!(part(in, 0) instanceof ImageType image)) {
                    throw in.invalid("does not name an image type");
                }
                yield new SampledImageType(id, image);
            }
            default -> new OtherType(id, in.opcode());
        };
    }

    private SpirvType part(SpirvInstruction in, int operand) {
        Entry entry = entries.get(in.operand(operand));
        if (entry == null) {
            throw in.invalid("uses %" + Integer.toUnsignedString(in.operand(operand)) + ", which is no earlier type");
        }
        depth = Math.max(depth, entry.depth + 1);
        return entry.type;
    }
}
