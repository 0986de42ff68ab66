package dev.lanewise.cli;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Copies a jar's classes with stack maps added. The launcher does this to picocli, whose Java 5 class files the JDK's
 * start-up cache leaves out; loading them anew would take a third of a short run.
 */
final class CacheableJar {
    private CacheableJar() {}

    /** Takes the jar to read and the jar to write. */
    public static void main(String[] arguments) throws IOException {
        ClassFile classFiles = ClassFile.of(ClassFile.StackMapsOption.GENERATE_STACK_MAPS);
        ClassTransform newer = (builder, element) -> builder.with(
                element instanceof ClassFileVersion ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0) : element);
        ClassTransform rewritten = newer.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL));
        try (ZipFile source = new ZipFile(arguments[0]);
                ZipOutputStream target = new ZipOutputStream(Files.newOutputStream(Path.of(arguments[1])))) {
            for (ZipEntry entry : Collections.list(source.entries())) {
                if (entry.getName().endsWith(".class") && !entry.getName().startsWith("META-INF")) {
                    target.putNextEntry(new ZipEntry(entry.getName()));
                    target.write(classFiles.transformClass(
                            classFiles.parse(source.getInputStream(entry).readAllBytes()), rewritten));
                }
            }
        }
    }
}
