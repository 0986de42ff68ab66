package dev.lanewise.lower;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An entry point as a program, with what a user must supply to run it.
 *
 * @param module holds the instructions that the origins of its nodes number
 * @param builtIns SPIR-V's numbers of the built-in variables that it uses, ascending
 * @param resources the descriptors that it uses. The handle of an image or a sampler is its index here, plus the
 *     element of its array shifted left by {@link dev.lanewise.ir.Memory#ELEMENT_SHIFT}.
 * @param stageVariables the inputs that it uses, and all its outputs
 * @param prints whether its module imports {@code debugPrintfEXT}
 * @param forMatrices lowers it again, if it has cooperative matrices: {@code program} then fits just one target
 */
public record Lowered(
        SpirvModule module,
        Program program,
        EntryPoint entryPoint,
        List<Integer> builtIns,
        List<Resource> resources,
        @Nullable Resource pushConstants,
        List<SpecConstant> constants,
        List<StageVariable> stageVariables,
        boolean prints,
        boolean vulkanMemoryModel,
        @Nullable Function<MatrixTarget, Lowered> forMatrices) {
    public boolean hasMatrices() {
        return forMatrices != null;
    }

    /** Returns SPIR-V's number for the execution model. */
    public int stage() {
        return entryPoint.model();
    }

    /** Changes the program for a run that is about to start. A shader that is still to get a pipeline needs {@link #rewritten}. */
    public Lowered withProgram(Program changed) {
        return with(changed, forMatrices);
    }

    /** Applies a pass to the program, and to each that {@link #forMatrices} gives. */
    public Lowered rewritten(UnaryOperator<Program> pass) {
        Function<MatrixTarget, Lowered> lowering = forMatrices;
        return with(
                pass.apply(program),
                lowering == null ? null : target -> lowering.apply(target).rewritten(pass));
    }

    private Lowered with(Program changed, @Nullable Function<MatrixTarget, Lowered> lowering) {
        return new Lowered(
                module,
                changed,
                entryPoint,
                builtIns,
                resources,
                pushConstants,
                constants,
                stageVariables,
                prints,
                vulkanMemoryModel,
                lowering);
    }

    public Dim3 workgroupSize() {
        return program.workgroup().size();
    }
}
