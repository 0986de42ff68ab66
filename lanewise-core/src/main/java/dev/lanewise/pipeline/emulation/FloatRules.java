package dev.lanewise.pipeline.emulation;

import static org.lwjgl.util.spvc.Spv.SpvDecorationFPFastMathMode;
import static org.lwjgl.util.spvc.Spv.SpvDecorationNoContraction;
import static org.lwjgl.util.spvc.Spv.SpvDecorationRelaxedPrecision;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeDenormPreserve;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeFPFastMathDefault;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeRoundingModeRTZ;
import static org.lwjgl.util.spvc.Spv.SpvFPFastMathModeAllowContractMask;
import static org.lwjgl.util.spvc.Spv.SpvOpDot;
import static org.lwjgl.util.spvc.Spv.SpvOpExtInst;
import static org.lwjgl.util.spvc.Spv.SpvOpFNegate;
import static org.lwjgl.util.spvc.Spv.SpvOpFOrdEqual;
import static org.lwjgl.util.spvc.Spv.SpvOpFUnordGreaterThanEqual;
import static org.lwjgl.util.spvc.Spv.SpvOpNop;

import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Lowered;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import org.jspecify.annotations.Nullable;

/** What a shader's decorations and execution modes let a GPU do to the instruction behind a node. */
record FloatRules(Lowered shader) {
    /** Returns whether nothing may change: rounding towards zero is spelt in operations that must stay exact. */
    boolean isExact() {
        return shader.entryPoint().hasMode(SpvExecutionModeRoundingModeRTZ);
    }

    boolean mayFlush() {
        return shader.entryPoint().modes().stream()
                .noneMatch(mode -> mode.kind() == SpvExecutionModeDenormPreserve && mode.operand(0) == Float.SIZE);
    }

    int opcode(Origin origin) {
        SpirvInstruction in = source(origin);
        return in == null ? SpvOpNop : in.opcode();
    }

    /** Returns whether it computes with floats or compares them, as opposed to moving their bits. */
    boolean computes(Origin origin) {
        int opcode = opcode(origin);
        return opcode == SpvOpExtInst
                || (opcode >= SpvOpFNegate && opcode <= SpvOpDot)
                || (opcode >= SpvOpFOrdEqual && opcode <= SpvOpFUnordGreaterThanEqual);
    }

    boolean isRelaxed(Origin origin) {
        SpirvInstruction in = source(origin);
        return in != null
                && in.resultId() != 0
                && shader.module().decorated(in.resultId(), SpvDecorationRelaxedPrecision);
    }

    boolean mayContract(Origin origin) {
        SpirvInstruction in = source(origin);
        SpirvModule module = shader.module();
        if (in == null || module.decorated(in.resultId(), SpvDecorationNoContraction)) {
            return false;
        }
        int allowed = -1;
        for (EntryPoint.Mode mode : shader.entryPoint().modes()) {
            if (mode.kind() == SpvExecutionModeFPFastMathDefault) {
                allowed &= module.definition(mode.operand(1)).operand(0, 0);
            }
        }
        return (module.decorationValue(in.resultId(), SpvDecorationFPFastMathMode, allowed)
                        & SpvFPFastMathModeAllowContractMask)
                != 0;
    }

    /** Returns the type of the result's components, or null if there is no result. */
    @Nullable
    SpirvType scalar(Origin origin) {
        SpirvInstruction in = source(origin);
        SpirvType type = in == null || in.typeId() == 0 ? null : shader.module().type(in.typeId());
        SpirvType column = type instanceof SpirvType.MatrixType matrix ? matrix.column() : type;
        return column instanceof SpirvType.VectorType vector ? vector.component() : column;
    }

    private @Nullable SpirvInstruction source(Origin origin) {
        return origin.instruction() < 0 ? null : shader.module().instructions().get(origin.instruction());
    }
}
