package dev.lanewise.raster;

/** {@code VkCullModeFlags}. */
public enum CullMode {
    NONE,
    FRONT,
    BACK,
    FRONT_AND_BACK;

    boolean culls(boolean frontFacing) {
        return (ordinal() & (frontFacing ? 1 : 2)) != 0;
    }
}
