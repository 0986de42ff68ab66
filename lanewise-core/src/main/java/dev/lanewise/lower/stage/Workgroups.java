package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;

/** Works out an entry point's workgroup, once constants are specialized. */
public final class Workgroups {
    private Workgroups() {}

    public static Workgroup of(Context context) {
        EntryPoint entryPoint = context.entryPoint();
        if (!hasWorkgroups(entryPoint.model())) {
            return Workgroup.NONE;
        }
        Dim3 size = size(context);
        String spelt = Integer.toUnsignedString(size.x()) + " x " + Integer.toUnsignedString(size.y()) + " x "
                + Integer.toUnsignedString(size.z());
        if (size.x() == 0 || size.y() == 0 || size.z() == 0) {
            throw context.invalid("gives an empty workgroup, " + spelt);
        }
        long volume = 1;
        for (int axis = 0; axis < 3; axis++) {
            volume *= Integer.toUnsignedLong(size.get(axis));
            if (volume > Workgroup.MAX_INVOCATIONS) {
                throw context.overLimit("a workgroup of " + spelt, Workgroup.MAX_INVOCATIONS + " invocations");
            }
        }
        Workgroup.Derivatives derivatives = entryPoint.hasMode(SpvExecutionModeDerivativeGroupQuadsKHR)
                ? Workgroup.Derivatives.QUADS
                : entryPoint.hasMode(SpvExecutionModeDerivativeGroupLinearKHR)
                        ? Workgroup.Derivatives.LINEAR
                        : Workgroup.Derivatives.NONE;
        return new Workgroup(size, derivatives, context.module().minorVersion() >= 6);
    }

    private static boolean hasWorkgroups(int model) {
        return model == SpvExecutionModelGLCompute
                || model == SpvExecutionModelTaskEXT
                || model == SpvExecutionModelTaskNV
                || model == Huawei.EXECUTION_MODEL_CLUSTER_CULLING
                || isMesh(model);
    }

    public static boolean isMesh(int model) {
        return model == SpvExecutionModelMeshEXT || model == SpvExecutionModelMeshNV;
    }

    /** A constant that is decorated WorkgroupSize overrides the execution modes. */
    private static Dim3 size(Context context) {
        SpirvModule module = context.module();
        for (SpirvInstruction global : module.globals()) {
            if (global.opcode() != SpvOpVariable
                    && module.decorationValue(global.resultId(), SpvDecorationBuiltIn, -1) == SpvBuiltInWorkgroupSize) {
                context.at(global);
                Value[] size = context.values(global.resultId());
                return new Dim3(context.known(size[0]), context.known(size[1]), context.known(size[2]));
            }
        }
        EntryPoint.Mode ids = context.entryPoint().mode(SpvExecutionModeLocalSizeId);
        if (ids != null) {
            context.at(ids.source());
            return new Dim3(
                    context.constant(ids.operand(0)),
                    context.constant(ids.operand(1)),
                    context.constant(ids.operand(2)));
        }
        EntryPoint.Mode literals = context.entryPoint().mode(SpvExecutionModeLocalSize);
        if (literals == null) {
            context.at(context.entryPoint().source());
            throw context.invalid("has no workgroup size");
        }
        context.at(literals.source());
        return new Dim3(literals.operand(0), literals.operand(1), literals.operand(2));
    }
}
