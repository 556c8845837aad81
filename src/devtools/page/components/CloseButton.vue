<template>
  <button type="button" class="button icon close" aria-label="Close">
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M4 4l8 8M12 4l-8 8" /></svg>
  </button>
</template>
