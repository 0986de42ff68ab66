package dev.lanewise.script.model;

/** Something that the device must have. */
public record Requirement(int line, Category category, String name) {
    /** What kind of name it is. */
    public enum Category {
        FEATURE,
        PROPERTY,
        EXTENSION,
        INSTANCE_EXTENSION
    }
}
