package dev.lanewise.check.limits;

import static org.lwjgl.util.spvc.Spv.SpvCapabilityWorkgroupMemoryExplicitLayoutKHR;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeLocalSize;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeLocalSizeId;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputPrimitivesEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputVertices;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.spirv.EntryPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;

/** What a shader needs of a device, whatever is bound to it. */
final class ShaderDemands {
    private final Lowered shader;
    private final List<Demand> all = new ArrayList<>();

    ShaderDemands(Lowered shader) {
        this.shader = shader;
        workgroup();
        Resource push = shader.pushConstants();
        if (push != null) {
            add(Limit.PUSH_CONSTANTS, push.size(), placeOf(push), "the push constants take", "bytes");
        }
        descriptors();
    }

    List<Demand> all() {
        return all;
    }

    /** Returns where a variable is declared, or else the entry point. */
    Origin placeOf(Resource resource) {
        return resource.location().line() == 0 ? shader.program().origin() : new Origin(resource.location(), -1);
    }

    private void workgroup() {
        Dim3 size = shader.workgroupSize();
        Origin declared = modeOrigin(SpvExecutionModeLocalSize, SpvExecutionModeLocalSizeId);
        switch (shader.stage()) {
            case SpvExecutionModelGLCompute -> {
                add(Limit.INVOCATIONS, size.volume(), declared, "the workgroup has", "invocations");
                // X and Y may be as large as the whole in every profile.
                add(Limit.SIZE_Z, size.z(), declared, "the workgroup has", "invocations along Z");
                sharedMemory();
            }
            case SpvExecutionModelTaskEXT ->
                add(Limit.TASK_INVOCATIONS, size.volume(), declared, "the workgroup has", "invocations");
            case SpvExecutionModelMeshEXT -> {
                add(Limit.MESH_INVOCATIONS, size.volume(), declared, "the workgroup has", "invocations");
                outputs(Limit.MESH_VERTICES, SpvExecutionModeOutputVertices, "vertices");
                outputs(Limit.MESH_PRIMITIVES, SpvExecutionModeOutputPrimitivesEXT, "primitives");
            }
            default -> {}
        }
    }

    private void outputs(Limit limit, int kind, String unit) {
        EntryPoint.Mode mode = shader.entryPoint().mode(kind);
        if (mode != null) {
            add(limit, mode.operand(0), modeOrigin(kind), "the shader declares", unit);
        }
    }

    private Origin modeOrigin(int... kinds) {
        return Arrays.stream(kinds)
                .mapToObj(shader.entryPoint()::mode)
                .filter(Objects::nonNull)
                .map(mode -> new Origin(
                        shader.module().location(mode.source()), mode.source().index()))
                .filter(origin -> origin.location().line() > 0)
                .findFirst()
                .orElse(shader.program().origin());
    }

    /** Vulkan lets a device take as much as the variables would in a storage buffer. */
    private void sharedMemory() {
        boolean explicit = shader.module().capabilities().contains(SpvCapabilityWorkgroupMemoryExplicitLayoutKHR);
        ToLongFunction<Memory> bytes = memory -> explicit ? memory.size() : StandardLayout.size(memory.shape());
        List<Memory> variables = shader.program().memories().stream()
                .filter(this::isSharedVariable)
                .toList();
        variables.stream().max(Comparator.comparingLong(bytes)).ifPresent(largest -> {
            String subject = largest.name().isEmpty()
                    ? "shared memory takes"
                    : variables.size() == 1
                            ? "the shared variable `" + largest.name() + "` takes"
                            : "`" + largest.name() + "` and the other shared variables take";
            Origin origin =
                    largest.origin().location().line() == 0 ? shader.program().origin() : largest.origin();
            add(Limit.SHARED_MEMORY, variables.stream().mapToLong(bytes).sum(), origin, subject, "bytes");
        });
    }

    private boolean isSharedVariable(Memory memory) {
        int index = memory.origin().instruction();
        return memory.space() == Memory.Simple.WORKGROUP
                && index >= 0
                && shader.module().instructions().get(index).opcode() == SpvOpVariable;
    }

    private void descriptors() {
        shader.resources().stream()
                .max(Comparator.comparingInt(Resource::set))
                .ifPresent(last -> add(
                        Limit.DESCRIPTOR_SETS,
                        last.set() + 1L,
                        placeOf(last),
                        "set " + last.set() + " needs",
                        "descriptor sets"));
        count(Limit.SAMPLERS, "samplers", Resource.Kind.SAMPLER, Resource.Kind.COMBINED_IMAGE_SAMPLER);
        count(Limit.UNIFORM_BUFFERS, "uniform buffers", Resource.Kind.UNIFORM_BUFFER);
        count(Limit.STORAGE_BUFFERS, "storage buffers", Resource.Kind.STORAGE_BUFFER);
        count(
                Limit.SAMPLED_IMAGES,
                "sampled images",
                Resource.Kind.SAMPLED_IMAGE,
                Resource.Kind.COMBINED_IMAGE_SAMPLER,
                Resource.Kind.UNIFORM_TEXEL_BUFFER);
        count(Limit.STORAGE_IMAGES, "storage images", Resource.Kind.STORAGE_IMAGE, Resource.Kind.STORAGE_TEXEL_BUFFER);
    }

    /** Variables at one binding count once. Runtime arrays are left out: they usually fall under other limits. */
    private void count(Limit limit, String unit, Resource.Kind... kinds) {
        Map<List<Integer>, Integer> bindings = new HashMap<>();
        for (Resource resource : shader.resources()) {
            if (List.of(kinds).contains(resource.kind())) {
                bindings.merge(List.of(resource.set(), resource.binding()), resource.count(), Math::max);
            }
        }
        add(
                limit,
                bindings.values().stream().mapToLong(Integer::longValue).sum(),
                shader.program().origin(),
                "the shader uses",
                unit);
    }

    private void add(Limit limit, long amount, Origin origin, String subject, String unit) {
        all.add(new Demand(limit, amount, origin, subject, unit));
    }
}
