package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvMemoryModelVulkan;

import dev.lanewise.ir.Node;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.control.ControlFlow;
import dev.lanewise.lower.memory.Variables;
import dev.lanewise.lower.stage.Workgroups;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import java.util.function.Function;

/** Lowers entry points. */
public final class Lowering {
    private Lowering() {}

    /**
     * Lowers one entry point of a module.
     *
     * @throws LanewiseException if the module is invalid, uses something unsupported or passes one of the {@link
     *     Limits}, or if a specialization does not fit it
     */
    public static Lowered lower(SpirvModule module, EntryPoint entryPoint, Specialization specialization) {
        Capabilities.require(module);
        return lower(module, entryPoint, specialization, MatrixTarget.DEFAULT);
    }

    private static Lowered lower(
            SpirvModule module, EntryPoint entryPoint, Specialization specialization, MatrixTarget target) {
        Context context = new Context(module, entryPoint, target);
        try {
            return lower(context, specialization);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            // Families leave it to the builder, and to the bounds of their arrays, to notice operands that do not fit.
            LanewiseException invalid = context.invalid("has operands of the wrong type or size");
            invalid.initCause(e);
            throw invalid;
        }
    }

    private static Lowered lower(Context context, Specialization specialization) {
        EntryPoint entryPoint = context.entryPoint();
        List<SpecConstant> constants = new Constants(context, specialization).defineAll();
        Workgroup workgroup = Workgroups.of(context);
        context.tables().find();
        Variables variables = context.variables();
        variables.begin(workgroup);
        context.beginBody();
        new ControlFlow(context).lowerEntryPoint();
        List<Node> body = context.finish();
        Origin origin = context.originOf(context.module().definition(entryPoint.functionId()));
        SpirvModule module = context.module();
        Function<MatrixTarget, Lowered> forMatrices = null;
        if (context.matrices().used() && entryPoint.model() == SpvExecutionModelGLCompute) {
            // Vulkan has such a pipeline ask for full subgroups.
            workgroup = new Workgroup(workgroup.size(), workgroup.derivatives(), true);
            forMatrices = target -> lower(module, entryPoint, specialization, target);
        }
        return new Lowered(
                module,
                new Program(context.memories().all(), body, workgroup, origin),
                entryPoint,
                variables.builtIns(),
                context.descriptors().resources(),
                context.descriptors().pushConstants(),
                constants,
                variables.stageVariables(),
                module.instructionSets().contains(Printf.SET),
                module.memoryModel() == SpvMemoryModelVulkan,
                forMatrices);
    }
}
