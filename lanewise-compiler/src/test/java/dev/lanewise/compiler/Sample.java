package dev.lanewise.compiler;

import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A module whose one entry point uses one built-in, and which is valid in all other respects.
 *
 * @param storage a storage class, or Constant
 * @param type such as {@code vec3}; {@code vec3_2} is an array of two of them
 * @param arrayed whether there is an array of three around the variable's type
 * @param member whether the built-in is the member of a block
 */
record Sample(String builtIn, String model, String storage, String type, boolean arrayed, boolean member) {
    static final String CLUSTER = "ClusterCullingHUAWEI";

    private static final String CAPABILITIES = """
            Shader Int64 Geometry Tessellation ClipDistance CullDistance SampleRateShading MultiViewport GroupNonUniform \
            GroupNonUniformBallot DrawParameters DeviceGroup MultiView ShaderLayer ShaderViewportIndex MeshShadingEXT \
            MeshShadingNV RayTracingKHR RayTracingNV RayCullMaskKHR RayTracingMotionBlurNV RayTracingPositionFetchKHR \
            RayTracingSpheresGeometryNV RayTracingLinearSweptSpheresGeometryNV RayTracingClusterAccelerationStructureNV \
            FragmentBarycentricKHR FragmentDensityEXT FragmentFullyCoveredEXT FragmentShadingRateKHR StencilExportEXT \
            ShaderViewportMaskNV PerViewAttributesNV ShaderSMBuiltinsNV CoreBuiltinsARM ShaderEnqueueAMDX""";
    private static final String EXTENSIONS = """
            EXT_mesh_shader NV_mesh_shader KHR_ray_tracing NV_ray_tracing KHR_ray_cull_mask NV_ray_tracing_motion_blur \
            KHR_ray_tracing_position_fetch NV_linear_swept_spheres NV_cluster_acceleration_structure \
            KHR_fragment_shader_barycentric EXT_fragment_fully_covered KHR_fragment_shading_rate EXT_shader_stencil_export \
            NV_viewport_array2 NVX_multiview_per_view_attributes NV_shader_sm_builtins ARM_core_builtins \
            AMDX_shader_enqueue AMD_shader_explicit_vertex_parameter EXT_shader_viewport_index_layer""";
    private static final String TYPES = """
            %void = OpTypeVoid
            %fn = OpTypeFunction %void
            %bool = OpTypeBool
            %uint = OpTypeInt 32 0
            %int = OpTypeInt 32 1
            %ulong = OpTypeInt 64 0
            %float = OpTypeFloat 32
            %uvec2 = OpTypeVector %uint 2
            %uvec3 = OpTypeVector %uint 3
            %uvec4 = OpTypeVector %uint 4
            %vec2 = OpTypeVector %float 2
            %vec3 = OpTypeVector %float 3
            %vec4 = OpTypeVector %float 4
            %mat4x3 = OpTypeMatrix %vec3 4
            %n0 = OpConstant %uint 0
            %n2 = OpConstant %uint 2
            %n3 = OpConstant %uint 3
            %n4 = OpConstant %uint 4
            %n33 = OpConstant %uint 33""";
    private static final Set<String> PER_PRIMITIVE =
            Set.of("Layer", "ViewportIndex", "PrimitiveId", "PrimitiveShadingRateKHR", "CullPrimitiveEXT");

    Sample withModel(String other) {
        return new Sample(builtIn, other, storage, type, arrayed, member);
    }

    Sample withStorage(String other) {
        return new Sample(builtIn, model, other, type, arrayed, member);
    }

    Sample withType(String other) {
        return new Sample(builtIn, model, storage, other, arrayed, member);
    }

    Sample withArrayed(boolean other) {
        return new Sample(builtIn, model, storage, type, other, member);
    }

    Sample asMember() {
        return new Sample(builtIn, model, storage, type, arrayed, true);
    }

    static SpirvModule assemble(String text) {
        return ShaderLoader.load(
                Language.ASSEMBLY,
                new SourceText("a.spvasm", 1, text),
                ShaderOptions.DEFAULT.withTarget(TargetEnv.SPV_1_5));
    }

    /** Returns the module without lines or names, which is quicker. */
    SpirvModule module() {
        try (Native calls = new Native()) {
            return Words.read(
                    SpirvTools.assemble(calls, new SourceText("a.spvasm", 1, text()), TargetEnv.SPV_1_5, false),
                    "a.spv");
        }
    }

    String text() {
        List<String> lines = new ArrayList<>();
        boolean tiles = builtIn.endsWith("QCOM");
        boolean nvRate = builtIn.equals("FragmentSizeNV") || builtIn.equals("InvocationsPerPixelNV");
        for (String capability : (CAPABILITIES
                        + (tiles ? " TileShadingQCOM" : "")
                        + (model.equals(CLUSTER) ? " !6273" : ""))
                .split(" ", -1)) {
            lines.add("OpCapability " + capability);
        }
        for (String extension : (EXTENSIONS
                        + (tiles ? " QCOM_tile_shading" : "")
                        + (nvRate ? " NV_shading_rate" : " EXT_fragment_invocation_density"))
                .split(" ", -1)) {
            lines.add("OpExtension \"SPV_" + extension + "\"");
        }
        boolean constant = storage.equals("Constant");
        lines.add("OpMemoryModel Logical GLSL450");
        lines.add("OpEntryPoint " + spelt(Names.EXECUTION_MODEL, model) + " %main \"main\"" + (constant ? "" : " %it"));
        modes().forEach(mode -> lines.add("OpExecutionMode %main " + mode));
        decorations()
                .forEach(decoration ->
                        lines.add((member ? "OpMemberDecorate %block 0 " : "OpDecorate %it ") + decoration));
        if (member) {
            lines.add("OpDecorate %block Block");
        }
        lines.add(TYPES);
        String whole = declareType(lines);
        lines.add(
                constant
                        ? "%it = OpConstantNull " + whole
                        : "%pointer = OpTypePointer " + storage + " " + whole + "\n%it = OpVariable %pointer "
                                + storage);
        lines.add("%main = OpFunction %void None %fn\n%start = OpLabel");
        // A mesh shader may not read its outputs.
        if (!model.equals("MeshEXT") || !storage.equals("Output")) {
            lines.add("%value = " + (constant ? "OpCopyObject " : "OpLoad ") + whole + " %it");
        }
        lines.add(model.equals("TaskEXT") ? "OpEmitMeshTasksEXT %n2 %n2 %n2" : "OpReturn");
        return String.join("\n", lines) + "\nOpFunctionEnd\n";
    }

    /** The assembler does not know Huawei's enumerants, but takes their numbers. */
    private static String spelt(Names kind, String name) {
        return kind.all().entrySet().stream()
                .filter(entry -> name.endsWith("HUAWEI") && entry.getValue().equals(name))
                .map(Map.Entry::getKey)
                .map(number -> "!" + number)
                .findFirst()
                .orElse(name);
    }

    private String declareType(List<String> lines) {
        String[] parts = type.split("_", -1);
        String id = "%" + parts[0];
        for (int n = 1; n < parts.length; n++) {
            lines.add(id + "_" + parts[n] + " = OpTypeArray " + id + " %n" + parts[n]);
            id += "_" + parts[n];
        }
        if (member) {
            lines.add("%block = OpTypeStruct " + id);
            id = "%block";
        }
        if (arrayed) {
            lines.add("%each = OpTypeArray " + id + " %n3");
            id = "%each";
        }
        return id;
    }

    private List<String> decorations() {
        List<String> decorations = new ArrayList<>(List.of("BuiltIn " + spelt(Names.BUILT_IN, builtIn)));
        if (model.equals("Fragment") && storage.equals("Input") && (type.startsWith("u") || type.startsWith("int"))) {
            decorations.add("Flat");
        }
        if (model.startsWith("Mesh") && !storage.equals("Input") && PER_PRIMITIVE.contains(builtIn)) {
            decorations.add("PerPrimitiveEXT");
        }
        if (builtIn.startsWith("TessLevel")) {
            decorations.add("Patch");
        }
        if (builtIn.endsWith("PerViewNV")) {
            decorations.add("PerViewNV");
        }
        return decorations;
    }

    private List<String> modes() {
        String primitives = builtIn.contains("Line")
                ? "OutputLinesEXT"
                : builtIn.contains("Triangle") ? "OutputTrianglesEXT" : "OutputPoints";
        return switch (model) {
            case "Fragment" -> List.of("OriginUpperLeft", "DepthReplacing");
            case "TessellationControl" -> List.of("OutputVertices 3");
            case "TessellationEvaluation" -> List.of("Triangles");
            case "Geometry" -> List.of("Triangles", "OutputPoints", "OutputVertices 3", "Invocations 1");
            case "GLCompute", "TaskEXT", "TaskNV", CLUSTER -> List.of("LocalSize 1 1 1");
            case "MeshEXT", "MeshNV" ->
                List.of("LocalSize 1 1 1", "OutputVertices 3", "OutputPrimitivesEXT 3", primitives);
            default -> List.of();
        };
    }
}
