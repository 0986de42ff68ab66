package dev.lanewise.rules;

import static dev.lanewise.rules.TypePattern.BOOL;
import static dev.lanewise.rules.TypePattern.FLOAT;
import static dev.lanewise.rules.TypePattern.INT;
import static dev.lanewise.rules.TypePattern.INT_OF_ANY_WIDTH;
import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.rules.Requirement.Capability;
import dev.lanewise.rules.Requirement.Constant;
import dev.lanewise.rules.Requirement.ConstantIndex;
import dev.lanewise.rules.Requirement.Decorated;
import dev.lanewise.rules.Requirement.MaxLength;
import dev.lanewise.rules.Requirement.Mode;
import dev.lanewise.rules.Requirement.PrimitiveCount;
import dev.lanewise.rules.Requirement.Single;
import dev.lanewise.rules.Requirement.Storage;
import dev.lanewise.rules.Requirement.UnderMode;
import dev.lanewise.rules.Rule.Row;
import dev.lanewise.spirv.Huawei;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules of each built-in, from "Built-In Variables" in Vulkan 1.4.360. Numbers are those of the VUIDs. */
final class BuiltInTable {
    private static final int IN = SpvStorageClassInput;
    private static final int OUT = SpvStorageClassOutput;

    private static final int VERTEX = SpvExecutionModelVertex;
    private static final int CONTROL = SpvExecutionModelTessellationControl;
    private static final int EVALUATION = SpvExecutionModelTessellationEvaluation;
    private static final int GEOMETRY = SpvExecutionModelGeometry;
    private static final int FRAGMENT = SpvExecutionModelFragment;
    private static final int COMPUTE = SpvExecutionModelGLCompute;
    private static final int TASK = SpvExecutionModelTaskEXT;
    private static final int MESH = SpvExecutionModelMeshEXT;
    private static final int TASK_NV = SpvExecutionModelTaskNV;
    private static final int MESH_NV = SpvExecutionModelMeshNV;
    private static final int INTERSECTION = SpvExecutionModelIntersectionKHR;
    private static final int ANY_HIT = SpvExecutionModelAnyHitKHR;
    private static final int CLOSEST_HIT = SpvExecutionModelClosestHitKHR;
    private static final int MISS = SpvExecutionModelMissKHR;

    private static final List<Integer> WORKGROUPS = List.of(COMPUTE, TASK, MESH, TASK_NV, MESH_NV);
    private static final List<Integer> FRAGMENTS = List.of(FRAGMENT);
    private static final List<Integer> HITS = List.of(ANY_HIT, CLOSEST_HIT);
    private static final List<Integer> CANDIDATES = List.of(INTERSECTION, ANY_HIT, CLOSEST_HIT);
    private static final List<Integer> RAYS = List.of(INTERSECTION, ANY_HIT, CLOSEST_HIT, MISS);
    private static final List<Integer> LAUNCHES = List.of(
            SpvExecutionModelRayGenerationKHR, INTERSECTION, ANY_HIT, CLOSEST_HIT, MISS, SpvExecutionModelCallableKHR);

    private BuiltInTable() {}

    /**
     * Returns a built-in's rules, or null if Vulkan's chapter has none.
     *
     * @param extensions the module's, which decide between two built-ins that share a number
     */
    static @Nullable Row row(int builtIn, Set<String> extensions) {
        Row row = invocations(builtIn);
        row = row != null ? row : fragments(builtIn, extensions.contains("SPV_NV_shading_rate"));
        row = row != null ? row : vertices(builtIn);
        row = row != null ? row : meshes(builtIn);
        return row != null ? row : rays(builtIn);
    }

    private static @Nullable Row invocations(int builtIn) {
        return switch (builtIn) {
            case SpvBuiltInLocalInvocationId -> input(4281, WORKGROUPS, INT.vector(3));
            case SpvBuiltInLocalInvocationIndex -> input(4284, WORKGROUPS, INT);
            case SpvBuiltInGlobalInvocationId -> input(4236, WORKGROUPS, INT.vector(3));
            case SpvBuiltInWorkgroupId -> input(4422, WORKGROUPS, INT.vector(3));
            case SpvBuiltInNumWorkgroups -> input(4296, List.of(COMPUTE, TASK, MESH), INT.vector(3));
            case SpvBuiltInWorkgroupSize ->
                new Row()
                        .models(4425, WORKGROUPS)
                        .add(4426, new Constant(SpvExecutionModeTileShadingRateQCOM))
                        .type(4427, INT.vector(3))
                        .add(10635, new UnderMode(SpvExecutionModeTileShadingRateQCOM, new Storage(List.of(IN))))
                        .about("TileShadingRateQCOM");
            case SpvBuiltInNumSubgroups -> input(4293, WORKGROUPS, INT);
            case SpvBuiltInSubgroupId -> input(4367, WORKGROUPS, INT);
            case SpvBuiltInSubgroupEqMask -> input(4370, INT.vector(4));
            case SpvBuiltInSubgroupGeMask -> input(4372, INT.vector(4));
            case SpvBuiltInSubgroupGtMask -> input(4374, INT.vector(4));
            case SpvBuiltInSubgroupLeMask -> input(4376, INT.vector(4));
            case SpvBuiltInSubgroupLtMask -> input(4378, INT.vector(4));
            case SpvBuiltInSubgroupLocalInvocationId -> input(4380, INT);
            case SpvBuiltInSubgroupSize -> input(4382, INT);
            case SpvBuiltInDeviceIndex -> input(4205, INT);
            case SpvBuiltInSMCountNV -> input(4363, INT);
            case SpvBuiltInSMIDNV -> input(4365, INT);
            case SpvBuiltInWarpsPerSMNV -> input(4418, INT);
            case SpvBuiltInWarpIDNV -> input(4420, INT);
            case SpvBuiltInCoreCountARM -> input(7595, INT);
            case SpvBuiltInCoreMaxIDARM -> input(7597, INT);
            case SpvBuiltInCoreIDARM -> input(7599, INT);
            case SpvBuiltInWarpMaxIDARM -> input(7601, INT);
            case SpvBuiltInWarpIDARM -> input(7603, INT);
            case SpvBuiltInShaderIndexAMDX -> input(9175, INT);
            case SpvBuiltInTileOffsetQCOM -> input(10626, List.of(FRAGMENT, COMPUTE), INT.vector(2));
            // glslang declares three components.
            case SpvBuiltInTileDimensionQCOM -> input(10629, List.of(FRAGMENT, COMPUTE), INT.vector(2), INT.vector(3));
            case SpvBuiltInTileApronSizeQCOM -> input(10632, List.of(FRAGMENT, COMPUTE), INT.vector(2));
            default -> null;
        };
    }

    private static @Nullable Row fragments(int builtIn, boolean shadingRateImage) {
        return switch (builtIn) {
            case SpvBuiltInHelperInvocation -> input(4239, FRAGMENTS, BOOL);
            case SpvBuiltInFragCoord -> input(4210, FRAGMENTS, FLOAT.vector(4));
            case SpvBuiltInFragDepth ->
                output(4213, FRAGMENTS, FLOAT)
                        .add(4216, new Mode(SpvExecutionModeDepthReplacing, true))
                        .in(FRAGMENT);
            case SpvBuiltInFragStencilRefEXT -> output(4223, FRAGMENTS, INT_OF_ANY_WIDTH);
            case SpvBuiltInFrontFacing -> input(4229, FRAGMENTS, BOOL);
            case SpvBuiltInFullyCoveredEXT -> input(4232, FRAGMENTS, BOOL);
            case SpvBuiltInPointCoord -> input(4311, FRAGMENTS, FLOAT.vector(2));
            case SpvBuiltInSampleId -> input(4354, FRAGMENTS, INT);
            case SpvBuiltInSampleMask ->
                new Row().models(4357, FRAGMENTS).storage(4358, IN, OUT).type(4359, INT.array());
            case SpvBuiltInSamplePosition -> input(4360, FRAGMENTS, FLOAT.vector(2));
            case SpvBuiltInShadingRateKHR -> input(4490, FRAGMENTS, INT);
            case SpvBuiltInFragInvocationCountEXT ->
                shadingRateImage
                        ? input(4260, FRAGMENTS, INT).named("InvocationsPerPixelNV")
                        : input(4217, FRAGMENTS, INT);
            case SpvBuiltInFragSizeEXT ->
                shadingRateImage
                        ? input(4226, FRAGMENTS, INT.vector(2)).named("FragmentSizeNV")
                        : input(4220, FRAGMENTS, INT.vector(2));
            case SpvBuiltInBaryCoordKHR -> input(4154, FRAGMENTS, FLOAT.vector(3));
            case SpvBuiltInBaryCoordNoPerspKHR -> input(4160, FRAGMENTS, FLOAT.vector(3));
            case SpvBuiltInBaryCoordNoPerspAMD -> input(4157, FRAGMENTS, FLOAT.vector(2));
            // The rule says three components; its own description and glslang say two.
            case SpvBuiltInBaryCoordNoPerspCentroidAMD -> input(4163, FRAGMENTS, FLOAT.vector(3), FLOAT.vector(2));
            case SpvBuiltInBaryCoordNoPerspSampleAMD -> input(4166, FRAGMENTS, FLOAT.vector(2));
            case SpvBuiltInBaryCoordPullModelAMD -> input(4169, FRAGMENTS, FLOAT.vector(3));
            case SpvBuiltInBaryCoordSmoothAMD -> input(4172, FRAGMENTS, FLOAT.vector(2));
            case SpvBuiltInBaryCoordSmoothCentroidAMD -> input(4175, FRAGMENTS, FLOAT.vector(2));
            case SpvBuiltInBaryCoordSmoothSampleAMD -> input(4178, FRAGMENTS, FLOAT.vector(2));
            default -> null;
        };
    }

    private static @Nullable Row vertices(int builtIn) {
        return switch (builtIn) {
            case SpvBuiltInVertexIndex -> input(4398, List.of(VERTEX), INT);
            case SpvBuiltInInstanceIndex -> input(4263, List.of(VERTEX), INT);
            case SpvBuiltInBaseInstance -> input(4181, List.of(VERTEX), INT);
            case SpvBuiltInBaseVertex -> input(4184, List.of(VERTEX), INT);
            case SpvBuiltInDrawIndex -> input(4207, List.of(VERTEX, TASK, MESH, TASK_NV, MESH_NV), INT);
            case SpvBuiltInViewIndex ->
                input(4401, List.of(VERTEX, CONTROL, EVALUATION, GEOMETRY, MESH, FRAGMENT), INT);
            case SpvBuiltInInvocationId -> input(4257, List.of(CONTROL, GEOMETRY), INT);
            case SpvBuiltInPatchVertices -> input(4308, List.of(CONTROL, EVALUATION), INT);
            case SpvBuiltInTessCoord -> input(4387, List.of(EVALUATION), FLOAT.vector(3));
            case SpvBuiltInTessLevelOuter -> tessellationLevels(4390, 4);
            case SpvBuiltInTessLevelInner -> tessellationLevels(4394, 2);
            case SpvBuiltInPosition -> vertexValue(4318, FLOAT.vector(4));
            case SpvBuiltInPointSize -> vertexValue(4314, FLOAT);
            case SpvBuiltInClipDistance -> distances(4187);
            case SpvBuiltInCullDistance -> distances(4196);
            case SpvBuiltInLayer ->
                perPrimitive(renderTarget(4272).arrayedType(4276, INT).except(MESH), 7039, 10592);
            case SpvBuiltInViewportIndex ->
                perPrimitive(renderTarget(4404).arrayedType(4408, INT).except(MESH), 7060, 10601);
            case SpvBuiltInPrimitiveId -> perPrimitive(primitiveId(), 7040, 10595);
            case SpvBuiltInPrimitiveShadingRateKHR ->
                perPrimitive(
                        new Row()
                                .models(4484, List.of(VERTEX, GEOMETRY, MESH, MESH_NV))
                                .storage(4485, OUT)
                                .arrayedType(4486, INT)
                                .except(MESH),
                        7059,
                        10598);
            case SpvBuiltInViewportMaskNV ->
                new Row()
                        .models(4409, List.of(VERTEX, EVALUATION, GEOMETRY, MESH_NV))
                        .storage(4410, OUT)
                        .arrayedType(4411, INT.array());
            case SpvBuiltInPositionPerViewNV ->
                new Row()
                        .models(4322, List.of(VERTEX, CONTROL, EVALUATION, GEOMETRY, MESH_NV))
                        .storage(4323, OUT)
                        .in(VERTEX, MESH_NV)
                        .storage(4324, IN, OUT)
                        .in(CONTROL, EVALUATION, GEOMETRY)
                        .arrayedType(4325, FLOAT.vector(4).array())
                        .add(4326, new ConstantIndex());
            // In mesh shaders glslang gives each view an array of masks.
            case SpvBuiltInViewportMaskPerViewNV ->
                new Row()
                        .models(4412, List.of(VERTEX, CONTROL, EVALUATION, GEOMETRY, MESH_NV))
                        .storage(4413, OUT)
                        .arrayedType(4414, INT.array())
                        .except(MESH_NV)
                        .arrayedType(4414, INT.array(), INT.array().array())
                        .in(MESH_NV)
                        .add(4415, new MaxLength(32))
                        .add(4417, new ConstantIndex());
            default -> null;
        };
    }

    private static @Nullable Row meshes(int builtIn) {
        return switch (builtIn) {
            case SpvBuiltInCullPrimitiveEXT ->
                new Row()
                        .models(7034, List.of(MESH))
                        .storage(7035, OUT)
                        .arrayedType(7036, BOOL)
                        .add(7038, new Decorated(SpvDecorationPerPrimitiveEXT))
                        .in(MESH)
                        .add(10589, new PrimitiveCount(1, false))
                        .add(10590, new PrimitiveCount(1, true))
                        .add(10591, new Single());
            case SpvBuiltInPrimitivePointIndicesEXT -> indices(7041, SpvExecutionModeOutputPoints, INT);
            case SpvBuiltInPrimitiveLineIndicesEXT -> indices(7047, SpvExecutionModeOutputLinesEXT, INT.vector(2));
            case SpvBuiltInPrimitiveTriangleIndicesEXT ->
                indices(7053, SpvExecutionModeOutputTrianglesEXT, INT.vector(3));
            case SpvBuiltInTaskCountNV -> output(4384, List.of(TASK_NV), INT);
            case SpvBuiltInPrimitiveCountNV -> output(4327, List.of(MESH_NV), INT);
            case SpvBuiltInPrimitiveIndicesNV ->
                output(4338, List.of(MESH_NV), INT.array())
                        .add(4342, new UnderMode(SpvExecutionModeOutputPoints, new PrimitiveCount(1, false)))
                        .about("OutputPoints")
                        .add(4343, new UnderMode(SpvExecutionModeOutputLinesNV, new PrimitiveCount(2, false)))
                        .about("OutputLinesNV")
                        .add(4344, new UnderMode(SpvExecutionModeOutputTrianglesNV, new PrimitiveCount(3, false)))
                        .about("OutputTrianglesNV");
            case SpvBuiltInMeshViewCountNV -> input(4287, List.of(TASK_NV, MESH_NV), INT);
            case SpvBuiltInMeshViewIndicesNV -> input(4290, List.of(TASK_NV, MESH_NV), INT.array());
            case SpvBuiltInClipDistancePerViewNV -> perView(4192, FLOAT.array().array());
            case SpvBuiltInCullDistancePerViewNV -> perView(4201, FLOAT.array().array());
            case SpvBuiltInLayerPerViewNV -> perView(4277, INT.array());
            case Huawei.BUILT_IN_CLUSTER_ID -> cluster(7797);
            case Huawei.BUILT_IN_FIRST_INDEX -> cluster(7799);
            case Huawei.BUILT_IN_FIRST_INSTANCE -> cluster(7801);
            case Huawei.BUILT_IN_FIRST_VERTEX -> cluster(7803);
            case Huawei.BUILT_IN_INDEX_COUNT -> cluster(7805);
            case Huawei.BUILT_IN_INSTANCE_COUNT -> cluster(7807);
            case Huawei.BUILT_IN_VERTEX_COUNT -> cluster(7809);
            case Huawei.BUILT_IN_VERTEX_OFFSET -> cluster(7811);
            case Huawei.BUILT_IN_CLUSTER_SHADING_RATE -> cluster(9448);
            default -> null;
        };
    }

    private static @Nullable Row rays(int builtIn) {
        return switch (builtIn) {
            case SpvBuiltInLaunchIdKHR -> input(4266, LAUNCHES, INT.vector(3));
            case SpvBuiltInLaunchSizeKHR -> input(4269, LAUNCHES, INT.vector(3));
            case SpvBuiltInWorldRayDirectionKHR -> input(4428, RAYS, FLOAT.vector(3));
            case SpvBuiltInWorldRayOriginKHR -> input(4431, RAYS, FLOAT.vector(3));
            case SpvBuiltInRayTmaxKHR -> input(4348, RAYS, FLOAT);
            case SpvBuiltInRayTminKHR -> input(4351, RAYS, FLOAT);
            case SpvBuiltInIncomingRayFlagsKHR -> input(4248, RAYS, INT);
            case SpvBuiltInCullMaskKHR -> input(6735, RAYS, INT);
            case SpvBuiltInCurrentRayTimeNV -> input(4942, RAYS, FLOAT);
            case SpvBuiltInObjectRayDirectionKHR -> input(4299, CANDIDATES, FLOAT.vector(3));
            case SpvBuiltInObjectRayOriginKHR -> input(4302, CANDIDATES, FLOAT.vector(3));
            case SpvBuiltInObjectToWorldKHR ->
                input(4305, CANDIDATES, FLOAT.vector(3).matrix(4));
            case SpvBuiltInWorldToObjectKHR ->
                input(4434, CANDIDATES, FLOAT.vector(3).matrix(4));
            case SpvBuiltInInstanceCustomIndexKHR -> input(4251, CANDIDATES, INT);
            case SpvBuiltInInstanceId -> input(4254, CANDIDATES, INT);
            case SpvBuiltInRayGeometryIndexKHR -> input(4345, CANDIDATES, INT);
            case SpvBuiltInHitKindKHR -> input(4242, HITS, INT);
            case SpvBuiltInHitTNV -> input(4245, HITS, FLOAT);
            case SpvBuiltInHitTriangleVertexPositionsKHR ->
                input(8747, HITS, FLOAT.vector(3).array(3));
            case SpvBuiltInHitIsSphereNV -> input(10513, HITS, BOOL);
            case SpvBuiltInHitIsLSSNV -> input(10516, HITS, BOOL);
            case SpvBuiltInHitSpherePositionNV -> input(10519, HITS, FLOAT.vector(3));
            case SpvBuiltInHitSphereRadiusNV -> input(10522, HITS, FLOAT);
            case SpvBuiltInHitLSSPositionsNV ->
                input(10525, HITS, FLOAT.vector(3).array(2));
            case SpvBuiltInHitLSSRadiiNV -> input(10528, HITS, FLOAT.array(2));
            case SpvBuiltInClusterIDNV -> input(10531, HITS, INT);
            default -> null;
        };
    }

    // Built-ins of one family have the same rules in the same order, so the first number gives the rest.

    private static Row input(int first, TypePattern type) {
        return new Row().storage(first, IN).type(first + 1, type);
    }

    private static Row input(int first, List<Integer> models, TypePattern... types) {
        return new Row().models(first, models).storage(first + 1, IN).type(first + 2, types);
    }

    private static Row output(int first, List<Integer> models, TypePattern type) {
        return new Row().models(first, models).storage(first + 1, OUT).type(first + 2, type);
    }

    private static Row tessellationLevels(int first, int count) {
        return new Row()
                .models(first, List.of(CONTROL, EVALUATION))
                .storage(first + 1, OUT)
                .in(CONTROL)
                .storage(first + 2, IN)
                .in(EVALUATION)
                .type(first + 3, FLOAT.array(count));
    }

    private static Row vertexValue(int first, TypePattern type) {
        return new Row()
                .models(first, List.of(VERTEX, CONTROL, EVALUATION, GEOMETRY, MESH, MESH_NV))
                .storage(first + 1, OUT)
                .in(VERTEX, MESH, MESH_NV)
                .storage(first + 2, IN, OUT)
                .in(CONTROL, EVALUATION, GEOMETRY)
                .arrayedType(first + 3, type);
    }

    private static Row distances(int first) {
        return new Row()
                .models(first, List.of(VERTEX, CONTROL, EVALUATION, GEOMETRY, MESH, MESH_NV, FRAGMENT))
                .storage(first + 1, OUT)
                .in(VERTEX, MESH, MESH_NV)
                .storage(first + 2, IN)
                .in(FRAGMENT)
                .storage(first + 3, IN, OUT)
                .in(CONTROL, EVALUATION, GEOMETRY)
                .arrayedType(first + 4, FLOAT.array());
    }

    private static Row renderTarget(int first) {
        return new Row()
                .models(first, List.of(VERTEX, EVALUATION, GEOMETRY, MESH, MESH_NV, FRAGMENT))
                .storage(first + 2, OUT)
                .in(VERTEX, EVALUATION, GEOMETRY, MESH, MESH_NV)
                .storage(first + 3, IN)
                .in(FRAGMENT);
    }

    private static Row primitiveId() {
        Capability capability = new Capability(
                List.of(
                        SpvCapabilityGeometry,
                        SpvCapabilityTessellation,
                        SpvCapabilityMeshShadingEXT,
                        SpvCapabilityMeshShadingNV),
                List.of(
                        SpvCapabilityGeometryPointSize,
                        SpvCapabilityGeometryStreams,
                        SpvCapabilityGeometryShaderPassthroughNV,
                        SpvCapabilityTessellationPointSize,
                        SpvCapabilityMultiViewport,
                        SpvCapabilityShaderViewportIndexLayerEXT,
                        SpvCapabilityShaderViewportMaskNV,
                        SpvCapabilityShaderStereoViewNV));
        return new Row()
                .models(
                        4330,
                        List.of(
                                CONTROL,
                                EVALUATION,
                                GEOMETRY,
                                MESH,
                                MESH_NV,
                                FRAGMENT,
                                INTERSECTION,
                                ANY_HIT,
                                CLOSEST_HIT))
                .add(4333, capability)
                .in(FRAGMENT)
                .about("Fragment")
                .storage(4334, IN)
                .in(CONTROL, EVALUATION, FRAGMENT, INTERSECTION, ANY_HIT, CLOSEST_HIT)
                .storage(4335, IN, OUT)
                .in(GEOMETRY)
                .storage(4336, OUT)
                .in(MESH, MESH_NV)
                .type(4337, INT)
                .except(MESH, MESH_NV, Use.NO_MODEL)
                .arrayedType(4337, INT)
                .in(MESH_NV, Use.NO_MODEL);
    }

    /** Adds what a mesh shader's integer output for each primitive must keep to. */
    private static Row perPrimitive(Row row, int decoration, int firstOfType) {
        return row.add(decoration, new Decorated(SpvDecorationPerPrimitiveEXT))
                .in(MESH)
                .arrayedType(firstOfType, INT)
                .in(MESH)
                .add(firstOfType + 1, new PrimitiveCount(1, false))
                .in(MESH)
                .add(firstOfType + 2, new PrimitiveCount(1, true))
                .in(MESH);
    }

    private static Row indices(int first, int mode, TypePattern element) {
        return new Row()
                .models(first, List.of(MESH))
                .add(first + 1, new Mode(mode, false))
                .in(MESH)
                .storage(first + 2, OUT)
                .type(first + 3, element.array())
                .add(first + 5, new PrimitiveCount(1, false));
    }

    private static Row perView(int first, TypePattern type) {
        return new Row()
                .models(first, List.of(MESH_NV))
                .storage(first + 1, OUT)
                .add(first + 2, new Decorated(SpvDecorationPerViewNV))
                .arrayedType(first + 3, type);
    }

    private static Row cluster(int first) {
        return new Row()
                .models(first, List.of(Huawei.EXECUTION_MODEL_CLUSTER_CULLING))
                .type(first + 1, INT);
    }
}
