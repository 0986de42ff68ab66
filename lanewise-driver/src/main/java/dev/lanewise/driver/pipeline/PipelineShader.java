package dev.lanewise.driver.pipeline;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_MESH_BIT_EXT;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_TASK_BIT_EXT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_GEOMETRY_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;
import static org.lwjgl.vulkan.VK10.VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.DriverThreads;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.EntryPoints;
import dev.lanewise.sweep.grid.SweptShader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkPipelineShaderStageCreateInfo;
import org.lwjgl.vulkan.VkPipelineShaderStageRequiredSubgroupSizeCreateInfo;
import org.lwjgl.vulkan.VkShaderModuleCreateInfo;
import org.lwjgl.vulkan.VkSpecializationInfo;
import org.lwjgl.vulkan.VkSpecializationMapEntry;

/**
 * One stage of a pipeline, valid and lowered.
 *
 * @param constants the specialization constants' bits, by id
 * @param moduleName the debug name of its {@code VkShaderModule}, or empty
 */
public record PipelineShader(
        ProgramModule module,
        Map<Integer, Long> constants,
        SubgroupControl control,
        Lowered lowered,
        String moduleName) {
    /** Lowering recurses as deep as a shader nests, which the program's own threads may have no room for. */
    private static final ExecutorService THREADS = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            1,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            DriverThreads.named("lanewise-pipeline"));

    /** Returns what a sweep needs to know of the shader. Its name is the same in every process. */
    public ShaderUse use(String pipeline) {
        String entry = lowered.entryPoint().name();
        String name =
                module.hash() + "-" + Integer.toHexString((entry + lowered.stage() + constants + control).hashCode());
        return new ShaderUse(
                name,
                pipeline,
                Storage.of(module.spirv().words()).toBytes(),
                entry,
                constants,
                new SweptShader(lowered, control).summary());
    }

    /** Returns the shader of a stage, or reports why there is none and returns null. */
    public static @Nullable PipelineShader create(LogicalDevice device, VkPipelineShaderStageCreateInfo stage) {
        ShaderModule object = Handles.optional(stage.module(), ShaderModule.class);
        byte[] code = object != null
                ? object.code()
                : Chain.find(
                        stage,
                        VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                        at -> ShaderModule.codeOf(VkShaderModuleCreateInfo.create(at)));
        if (code == null) {
            throw new InvalidUsage("VUID-VkPipelineShaderStageCreateInfo-stage-08771", "a stage has no shader module");
        }
        String moduleName = object == null ? "" : object.name();
        String entry = Pointers.string(Pointers.member(stage, VkPipelineShaderStageCreateInfo.PNAME));
        int model = executionModel(stage.stage());
        Map<Integer, Long> constants = constants(stage.pSpecializationInfo());
        SubgroupControl control = control(stage);
        Session session = device.session();
        Supplier<@Nullable PipelineShader> work = () -> {
            ProgramModule module = null;
            try {
                module = ProgramModule.of(code);
                Lowered lowered = validateAndLower(session, module, moduleName, model, entry, constants);
                return lowered == null ? null : new PipelineShader(module, constants, control, lowered, moduleName);
            } catch (LanewiseException refusal) {
                report(session, module, moduleName, refusal.findings());
                return null;
            }
        };
        return CompletableFuture.supplyAsync(work, THREADS).join();
    }

    /** Does both at once. Lowering is safe on any module, but the validator says better what is wrong with one. */
    private static @Nullable Lowered validateAndLower(
            Session session, ProgramModule module, String name, int model, String entry, Map<Integer, Long> constants) {
        CompletableFuture<Lowered> lowered =
                CompletableFuture.supplyAsync(() -> lower(module, model, entry, constants), THREADS);
        List<Finding> findings = module.validate();
        report(session, module, name, findings);
        report(
                session,
                module,
                name,
                CapabilityFeatures.hidden(module.spirv(), session.options().without()));
        if (findings.stream().anyMatch(finding -> finding.severity() == Severity.ERROR)) {
            return null;
        }
        try {
            return lowered.join();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof LanewiseException refusal ? refusal : wrapped;
        }
    }

    /** Lowers the entry point with this execution model and name. */
    public static Lowered lower(ProgramModule module, int model, String entry, Map<Integer, Long> constants) {
        List<EntryPoint> candidates = module.spirv().entryPoints().stream()
                .filter(each -> each.model() == model)
                .toList();
        return Lowering.lower(
                module.spirv(),
                EntryPoints.choose(module.spirv(), candidates, entry),
                new Specialization(Map.of(), constants));
    }

    private static void report(Session session, @Nullable ProgramModule module, String name, List<Finding> findings) {
        for (Finding found : findings) {
            Finding finding = ShaderFindings.blamingProgram(found);
            String context =
                    "when a pipeline was created" + (name.isEmpty() ? "" : " from shader module `" + name + "`");
            session.report(finding, () -> ShaderFindings.describe(finding, module, name, context));
        }
    }

    private static int executionModel(int stage) {
        return switch (stage) {
            case VK_SHADER_STAGE_COMPUTE_BIT -> SpvExecutionModelGLCompute;
            case VK_SHADER_STAGE_VERTEX_BIT -> SpvExecutionModelVertex;
            case VK_SHADER_STAGE_FRAGMENT_BIT -> SpvExecutionModelFragment;
            case VK_SHADER_STAGE_TASK_BIT_EXT -> SpvExecutionModelTaskEXT;
            case VK_SHADER_STAGE_MESH_BIT_EXT -> SpvExecutionModelMeshEXT;
            case VK_SHADER_STAGE_GEOMETRY_BIT -> throw InvalidUsage.unsupported("geometry shaders");
            case VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT ->
                throw InvalidUsage.unsupported("tessellation shaders");
            default -> throw InvalidUsage.unsupported("shader stage 0x" + Integer.toHexString(stage));
        };
    }

    private static Map<Integer, Long> constants(@Nullable VkSpecializationInfo info) {
        if (info == null) {
            return Map.of();
        }
        Map<Integer, Long> constants = new TreeMap<>();
        for (VkSpecializationMapEntry entry : Pointers.list(
                info.mapEntryCount(),
                Pointers.member(info, VkSpecializationInfo.PMAPENTRIES),
                VkSpecializationMapEntry.SIZEOF,
                VkSpecializationMapEntry::create)) {
            long offset = Integer.toUnsignedLong(entry.offset());
            if (entry.size() < 0 || entry.size() > info.dataSize() - offset) {
                throw new InvalidUsage(
                        "VUID-VkSpecializationInfo-pMapEntries-00774",
                        "specialization constant " + entry.constantID() + " lies outside the data");
            }
            byte[] bytes =
                    Pointers.bytes(Pointers.require(Pointers.member(info, VkSpecializationInfo.PDATA)) + offset, (int)
                            Math.min(entry.size(), Long.BYTES));
            constants.put(
                    entry.constantID(),
                    ByteBuffer.wrap(Arrays.copyOf(bytes, Long.BYTES))
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .getLong());
        }
        return constants;
    }

    private static SubgroupControl control(VkPipelineShaderStageCreateInfo stage) {
        VkPipelineShaderStageRequiredSubgroupSizeCreateInfo required = Chain.find(
                stage,
                VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO,
                VkPipelineShaderStageRequiredSubgroupSizeCreateInfo::create);
        return new SubgroupControl(
                required == null ? 0 : required.requiredSubgroupSize(),
                (stage.flags() & VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT) != 0,
                required == null
                        && (stage.flags() & VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT) != 0);
    }
}
