package dev.lanewise.image;

import dev.lanewise.memory.Descriptor;

/** An image with its sampler. It also serves a shader that declares only one of the two at its binding. */
public record CombinedImageSampler(ImageView view, Sampler sampler) implements Descriptor {}
