package dev.lanewise.compiler;

import java.util.Optional;

/** A version of Vulkan or SPIR-V to compile for. */
public enum TargetEnv {
    SPV_1_0("spv1.0", 0, 0, 0),
    SPV_1_1("spv1.1", 1, 1, 2),
    SPV_1_2("spv1.2", 1, 2, 10),
    SPV_1_3("spv1.3", 1, 3, 17),
    SPV_1_4("spv1.4", 2, 4, 20),
    SPV_1_5("spv1.5", 2, 5, 22),
    SPV_1_6("spv1.6", 3, 6, 24),
    VULKAN_1_0("vulkan1.0", 0, 0, 1),
    VULKAN_1_1("vulkan1.1", 1, 3, 18),
    VULKAN_1_1_SPV_1_4("vulkan1.1spv1.4", 1, 4, 21),
    VULKAN_1_2("vulkan1.2", 2, 5, 23),
    VULKAN_1_3("vulkan1.3", 3, 6, 25),
    VULKAN_1_4("vulkan1.4", 4, 6, 26);

    private final String id;
    private final int vulkanMinor;
    private final int spirvMinor;
    private final int toolsEnv;

    TargetEnv(String id, int vulkanMinor, int spirvMinor, int toolsEnv) {
        this.id = id;
        this.vulkanMinor = vulkanMinor;
        this.spirvMinor = spirvMinor;
        this.toolsEnv = toolsEnv;
    }

    /** Finds a target by its {@link #id}, in either case. */
    public static Optional<TargetEnv> parse(String id) {
        for (TargetEnv target : values()) {
            if (target.id.equalsIgnoreCase(id)) {
                return Optional.of(target);
            }
        }
        return Optional.empty();
    }

    /** Returns the target for SPIR-V 1.{@code minor}. */
    static TargetEnv spirv(int minor) {
        return values()[minor];
    }

    /** Returns the name on the command line and in scripts, such as {@code spv1.3} or {@code vulkan1.2}. */
    public String id() {
        return id;
    }

    /** Returns the X of SPIR-V 1.X. */
    public int spirvMinor() {
        return spirvMinor;
    }

    /** Returns the version as a module's header holds it. */
    int versionWord() {
        return 1 << 16 | spirvMinor << 8;
    }

    /** Returns the first Vulkan version that takes this target, packed as VK_MAKE_API_VERSION does. */
    int vulkanVersion() {
        return 1 << 22 | vulkanMinor << 12;
    }

    /** Returns the Vulkan whose rules apply: this one, or the newest if only a SPIR-V version is named. */
    TargetEnv vulkan() {
        return compareTo(VULKAN_1_0) >= 0 ? this : VULKAN_1_4;
    }

    /** Returns the value of SPIRV-Tools' spv_target_env. */
    int toolsEnv() {
        return toolsEnv;
    }
}
