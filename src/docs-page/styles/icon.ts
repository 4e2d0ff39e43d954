/** Three layers, for versions. */
export const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
<rect width="32" height="32" rx="8" fill="#0b6e87"/>
<path d="M8 10h16M10.5 16h11M13.5 22h5" stroke="#fff" stroke-width="3" stroke-linecap="round"/>
</svg>`;
