package dev.lanewise.raster;

/**
 * {@code VkPipelineMultisampleStateCreateInfo}, without the number of samples.
 *
 * @param sampleShadingEnable shades every sample, whether or not the shader asks for it
 */
public record MultisampleState(
        boolean sampleShadingEnable, int sampleMask, boolean alphaToCoverageEnable, boolean alphaToOneEnable) {
    public static final MultisampleState DEFAULT = new MultisampleState(false, -1, false, false);
}
