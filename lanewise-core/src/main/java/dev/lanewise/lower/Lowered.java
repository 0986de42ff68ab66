package dev.lanewise.lower;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import dev.lanewise.spirv.EntryPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry point as a program, with what a user must supply to run it.
 *
 * @param builtIns SPIR-V's numbers of the built-in variables that it uses, ascending
 * @param resources the descriptors that it uses. The handle of an image or a sampler is its index here, plus the
 *     element of its array shifted left by {@link dev.lanewise.ir.Memory#ELEMENT_SHIFT}.
 * @param stageVariables the inputs that it uses, and all its outputs
 * @param prints whether its module imports {@code debugPrintfEXT}
 */
public record Lowered(
        Program program,
        EntryPoint entryPoint,
        List<Integer> builtIns,
        List<Resource> resources,
        @Nullable Resource pushConstants,
        List<SpecConstant> constants,
        List<StageVariable> stageVariables,
        boolean prints,
        boolean vulkanMemoryModel) {
    /** Returns SPIR-V's number for the execution model. */
    public int stage() {
        return entryPoint.model();
    }

    public Lowered withProgram(Program changed) {
        return new Lowered(
                changed,
                entryPoint,
                builtIns,
                resources,
                pushConstants,
                constants,
                stageVariables,
                prints,
                vulkanMemoryModel);
    }

    public Dim3 workgroupSize() {
        return program.workgroup().size();
    }
}
