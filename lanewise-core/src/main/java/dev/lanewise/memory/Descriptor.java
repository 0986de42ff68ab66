package dev.lanewise.memory;

/** What can be bound at one element of a binding: a buffer range here, images and samplers in their own package. */
public interface Descriptor {}
