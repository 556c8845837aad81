import '@fontsource-variable/dm-sans/wght.css'
import '@fontsource/dm-mono/latin-400.css'
import './styles/base.css'
import './styles/lists.css'
import './styles/details.css'
import { createApp } from 'vue'
import App from './App.vue'
import { follow } from './state.ts'

createApp(App).mount('#app')
follow()
