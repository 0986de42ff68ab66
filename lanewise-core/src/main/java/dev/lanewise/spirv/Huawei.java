package dev.lanewise.spirv;

/** The numbers of SPV_HUAWEI_cluster_culling_shader, which Khronos's headers lack. */
public final class Huawei {
    public static final int EXECUTION_MODEL_CLUSTER_CULLING = 6272;
    public static final int CAPABILITY_CLUSTER_CULLING = 6273;
    public static final int BUILT_IN_INDEX_COUNT = 6274;
    public static final int BUILT_IN_VERTEX_COUNT = 6275;
    public static final int BUILT_IN_INSTANCE_COUNT = 6276;
    public static final int BUILT_IN_FIRST_INDEX = 6277;
    public static final int BUILT_IN_FIRST_VERTEX = 6278;
    public static final int BUILT_IN_VERTEX_OFFSET = 6279;
    public static final int BUILT_IN_FIRST_INSTANCE = 6280;
    public static final int BUILT_IN_CLUSTER_ID = 6281;
    public static final int OP_DISPATCH_CLUSTER = 6282;
    public static final int BUILT_IN_CLUSTER_SHADING_RATE = 6283;

    private Huawei() {}
}
