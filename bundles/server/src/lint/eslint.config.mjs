import {createRequire} from 'node:module';

const require = createRequire(new URL('../../../../target/tools/', import.meta.url));

export default [
  require('@eslint/js').configs.recommended,
  {
    languageOptions: {globals: {...require('globals').browser, ol: 'readonly'}},
    rules: {'curly': 'error', 'eqeqeq': 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error', 'max-len': ['error', 160]},
  },
];
