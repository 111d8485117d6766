#include "gl.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition, const char *problem) {
    if (condition) return;
    fprintf(stderr, "llvmpipe: %s\n", problem);
    exit(EXIT_FAILURE);
}

static void attach(GLenum place, GLenum format, uint32_t width, uint32_t height) {
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, (GLsizei)width, (GLsizei)height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, buffer);
}

void gl_start(uint32_t width, uint32_t height, uint32_t threads) {
    static const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                                    EGL_NONE};
    char count[16];
    snprintf(count, sizeof count, "%u", threads);
    setenv("LP_NUM_THREADS", count, 1);
    setenv("GALLIUM_DRIVER", "llvmpipe", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "true", 1);
    EGLDisplay display =
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API), "no surfaceless EGL");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
    require(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context),
            "no OpenGL 4.5 context");
    require(strstr((const char *)glGetString(GL_RENDERER), "llvmpipe"), "EGL has another driver");
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, width, height);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, width, height);
    require(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE, "no framebuffer");
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_DEPTH_TEST);
}

GLuint gl_program(const char *defines, const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    char log[2048] = "";
    for (int stage = 0; stage < 2; stage++) {
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 3,
                       (const char *[]){"#version 450\n", defines, stage ? fragment : vertex},
                       NULL);
        glCompileShader(shader);
        if (!log[0]) glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
    }
    GLint linked;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    require(linked, log);
    return program;
}

GLuint gl_texture(const adj_texture_desc *desc) {
    static const GLint wraps[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    static const GLint filters[3][2] = {{GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST_MIPMAP_LINEAR},
                                        {GL_LINEAR_MIPMAP_NEAREST, GL_NEAREST_MIPMAP_NEAREST},
                                        {GL_LINEAR, GL_NEAREST}};
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, desc->linear ? GL_RGBA8 : GL_SRGB8_ALPHA8, (GLsizei)desc->width,
                 (GLsizei)desc->height, 0, GL_RGBA, GL_UNSIGNED_BYTE, desc->pixels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filters[desc->mipmap][desc->minify]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filters[ADJ_MIPMAP_NONE][desc->magnify]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[desc->wrap_u]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[desc->wrap_v]);
    return texture;
}

void gl_attribute(GLuint index, GLint width, GLenum type, const void *values, size_t bytes) {
    GLuint buffer;
    if (!values) return;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)bytes, values, GL_STATIC_DRAW);
    glVertexAttribPointer(index, width, type, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(index);
}

void gl_read(uint32_t width, uint32_t height, GLenum format, GLenum type, void *out) {
    for (uint32_t y = 0; y < height; y++)
        glReadPixels(0, (GLint)(height - 1 - y), (GLsizei)width, 1, format, type,
                     (char *)out + 4 * (size_t)width * y);
}
