package dev.lanewise.llvm.host;

import dev.lanewise.backend.CannotCompileException;

/** The systems that machine code runs on, by the classifiers of LLVM's jars. */
enum Platform {
    LINUX_X86_64("linux-x86_64", "libLLVM.so"),
    LINUX_ARM64("linux-arm64", "libLLVM.so"),
    MACOS_X86_64("macosx-x86_64", "libLLVM.dylib"),
    MACOS_ARM64("macosx-arm64", "libLLVM.dylib");

    final String classifier;
    final String library;

    Platform(String classifier, String library) {
        this.classifier = classifier;
        this.library = library;
    }

    static Platform current() throws CannotCompileException {
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        boolean arm = processor.equals("aarch64");
        if (arm || processor.equals("amd64") || processor.equals("x86_64")) {
            if (system.equals("Linux")) {
                return arm ? LINUX_ARM64 : LINUX_X86_64;
            }
            if (system.startsWith("Mac")) {
                return arm ? MACOS_ARM64 : MACOS_X86_64;
            }
        }
        throw new CannotCompileException("there is no compiler for " + system + " on " + processor, true);
    }

    boolean isLinux() {
        return this == LINUX_X86_64 || this == LINUX_ARM64;
    }

    boolean isArm() {
        return this == LINUX_ARM64 || this == MACOS_ARM64;
    }
}
