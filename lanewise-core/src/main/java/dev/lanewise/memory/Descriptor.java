package dev.lanewise.memory;

/** What can be bound at one element of a binding: a buffer range here, images and samplers in their own package. */
public interface Descriptor {
    /** An element that holds nothing valid, which is allowed for as long as no shader uses it. */
    Descriptor UNBOUND = Unbound.INSTANCE;

    /** The type of {@link #UNBOUND}. */
    enum Unbound implements Descriptor {
        INSTANCE
    }
}
